// The button for the 95% bands. While the page lacks some, it orders them, and has the page drawn again once they are
// ready. See hcvdash/web/workspace/live_bands.py.
(() => {
  const TAB = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const REMIND_MS = 10000; // the worker that had the order may have been replaced
  const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));

  function ask(method, order) {
    const body = method === "POST" ? JSON.stringify(order) : undefined;
    const options = { method, body, headers: { "Content-Type": "application/json" } };
    return fetch(hcvdash.desk.address(`_bands/${TAB}?key=${order.key}`), options)
      .then((response) => response.json())
      .catch(() => ({}));
  }

  async function follow(order, watch) {
    const started = Date.now();
    let ordered = 0;
    while (!watch.over) {
      const due = Date.now() - ordered > REMIND_MS;
      if (due) ordered = Date.now();
      const { done, refused } = await ask(due ? "POST" : "GET", order);
      if (watch.over) return;
      if (done || refused) {
        watch.over = true;
        const choices = done ? { banded: Date.now() } : { bands: false };
        await hcvdash.desk.submit({ op: "choose_all", choices });
        if (refused) hcvdash.desk.tell(refused, true);
        return;
      }
      await pause(due ? 600 : Date.now() - started < 3000 ? 60 : 500);
    }
  }

  function Bands({ item }) {
    const latest = React.useRef(null);
    latest.current = item.order;
    const key = item.order?.key;
    React.useEffect(() => {
      if (!key) return;
      const watch = { over: false };
      follow(latest.current, watch);
      return () => {
        if (!watch.over) ask("DELETE", { key });
        watch.over = true;
      };
    }, [key]);
    return React.createElement("button", {
      type: "button",
      className: `bands ${item.shown ? "marked" : ""} ${key ? "busy" : ""}`,
      title: key ? "The bands are being drawn" : item.title,
      "aria-pressed": item.shown,
      "aria-busy": Boolean(key),
      onClick: () => hcvdash.desk.submit({ op: "choose_all", choices: { bands: !item.shown } }),
    }, item.label);
  }

  window.hcvdash = Object.assign(window.hcvdash || {}, { Bands });
})();
