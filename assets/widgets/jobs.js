// Follows this browser's background jobs on every page, and draws their bars. See hcvdash/web/widgets/job_bar.py.
(function () {
  const h = React.createElement;
  const { desk } = hcvdash;
  const listeners = new Set();
  const followed = new Set();
  const states = {};

  const ask = (id, method) => fetch(desk.address(`_jobs/${id}`), { method, signal: AbortSignal.timeout(20000) });
  const jobNamed = (name) => desk.choices()[`job:${name}`];
  const isActive = (state) => Boolean(state) && ["waiting", "running"].includes(state.status);

  function show(name, state) {
    states[name] = state;
    listeners.forEach((listener) => listener());
  }

  async function follow(name, { id, key }) {
    followed.add(id);
    let state = { id, status: "waiting", starting: true };
    for (let asked = 0; jobNamed(name)?.id === id && isActive(state); asked += 1) {
      show(name, state);
      await new Promise((done) => setTimeout(done, asked < 20 ? 250 : 700));
      // A server that does not answer may be restarting, so it is asked again.
      const answer = await ask(id, "GET").then((response) => response.json()).catch(() => null);
      state = answer ? { id, ...answer, starting: asked < 6 } : { ...state, silent: true };
    }
    if (jobNamed(name)?.id === id) {
      const result = state.status === "done" ? { [`done:${name}`]: key } : {};
      await desk.submit({ op: "choose_all", choices: { [`job:${name}`]: null, ...result } });
      show(name, state);
      if (state.status === "failed" && !document.getElementById(`job-${name}`)) desk.tell(state.message, true);
    } else if (states[name]?.id === id) show(name, null);
    followed.delete(id);
  }

  desk.subscribe(() => {
    for (const [choice, job] of Object.entries(desk.choices())) {
      if (choice.startsWith("job:") && job && !followed.has(job.id)) follow(choice.slice(4), job);
    }
  });

  function subscribe(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  }

  function words({ status, share, starting, silent }) {
    if (silent) return "The server does not answer. Still trying…";
    if (status === "waiting") return starting ? "Starting…" : "Waiting for its turn: draws or another analysis are still running…";
    return `Running, ${Math.floor(share * 100)}% done. You can go on editing.`;
  }

  function JobBar({ id, model: name }) {
    const state = React.useSyncExternalStore(subscribe, () => states[name]);
    return h("div", { id, className: "job", "data-status": state?.status },
      isActive(state) && h(React.Fragment, null,
        h("progress", { value: state.share || undefined, "aria-label": "Progress" }),
        h("span", null, words(state)),
        h("button", { onClick: () => ask(state.id, "DELETE").catch(() => {}) }, "Cancel")),
      state?.status === "cancelled" && h("span", { role: "status" }, "Cancelled."),
      state?.status === "failed" && h("span", { role: "alert", className: "refused" }, state.message));
  }

  hcvdash.JobBar = JobBar;
})();
