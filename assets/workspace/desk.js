// This tab's one open study. Operations change it one at a time, and pages draw from the `workspace` store, which
// mirrors it. history.js undoes, and shelf.js stores.
(() => {
  const listeners = new Set();
  const SHORT_OF_ROOM = {
    study: "This browser's storage is full. Your study is kept, but Undo may not reach as far once the tab is closed.",
    nothing: "This browser's storage is full or turned off, so it cannot keep your edits. Save or download the study.",
    aside: "This browser's storage is full, so the unsaved work that you left is kept only in this tab. Undo, and save it.",
  };
  let desk = null;
  let pages = null; // {usual, byPath, homes, path}: the kind that a page needs, a kind's first page, and this page
  let shelved = [];
  let kept = "all";
  let revision = 0;
  let soundStudy = null; // the last in which the server found no fault
  let queue = Promise.resolve();

  const address = (path) => JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix + path;
  const announce = () => {
    for (const listener of listeners) listener();
  };

  function tell(message, error) {
    const note = { action: "show", id: `note-${Math.random()}`, message, color: error ? "red" : "brand" };
    const looks = { autoClose: error ? 30000 : 6000, withBorder: true, closeButtonProps: { "aria-label": "Close" } };
    dash_clientside.set_props("notifications", { sendNotifications: [{ ...note, ...looks }] });
  }

  function keep() {
    const before = kept;
    kept = hcvdash.shelf.keep(desk);
    if (kept !== before && kept !== "all") tell(SHORT_OF_ROOM[kept], true);
  }

  function lookAtShelf() {
    shelved = hcvdash.shelf.others().filter((one) => one.unsaved);
    announce();
  }

  function publish(next) {
    desk = { ...next, at: Date.now(), unsaved: hcvdash.history.isUnsaved(next.workspace) };
    revision += 1;
    dash_clientside.set_props("workspace", { data: { ...desk.workspace, revision } });
    keep();
    announce();
  }

  // Unsaved work that another study replaces goes on the shelf, and comes off it when Undo returns to it.
  function changeStudy(next) {
    const { history, shelf } = hcvdash;
    const coming = history.content(next.workspace);
    const leaving = desk?.unsaved && history.content(desk.workspace) !== coming && desk;
    for (const one of shelf.others()) if (one.aside && history.content(one.workspace) === coming) shelf.remove(one.key);
    publish(next);
    if (leaving && !shelf.putAside({ ...leaving, past: [], future: [], aside: true })) tell(SHORT_OF_ROOM.aside, true);
    arrived();
  }

  // A study that the user has opened is shown on a page that applies to it.
  function arrived() {
    const [{ byPath }, { kind }] = [pages, desk.workspace];
    if ((byPath[location.pathname] ?? kind) !== kind) dash_clientside.set_props("url", { href: pages.homes[kind] });
    lookAtShelf();
  }

  async function post(operation) {
    try {
      const response = await fetch(address("_edit"), {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify({ operation, workspace: desk?.workspace ?? null }),
        signal: AbortSignal.timeout(60000),
      });
      if (response.status === 401) return { refused: "You are signed out. Reload the page; your study is kept." };
      if (!response.ok) return { refused: `The server failed (${response.status}), so this was not applied.` };
      return await response.json();
    } catch {
      return { refused: "The server did not answer, so this was not applied. Press Enter to try again." };
    }
  }

  async function apply({ done, ...operation }) {
    if (operation.op === "choose" || operation.op === "choose_all") {
      const choices = { ...desk.workspace.choices, ...(operation.choices || { [operation.name]: operation.text }) };
      publish({ ...desk, workspace: { ...desk.workspace, choices } });
      return { revision };
    }
    const { refused, workspace, opening, sound } = await post(operation);
    if (refused) return { refused };
    soundStudy = sound ? workspace.study : null;
    (opening ? changeStudy : publish)(hcvdash.history.advanced(desk, workspace, opening));
    if (done) tell(done, false);
    return { revision };
  }

  function travel(from, to) {
    if (!desk?.[from].length) return;
    (desk[from].at(-1).opening ? changeStudy : publish)(hcvdash.history.travelled(desk, from, to));
  }

  function resume(other) {
    if (kept === "nothing" && desk.unsaved) hcvdash.shelf.putAside(desk);
    publish(hcvdash.shelf.take(other));
    arrived();
  }

  // Each job starts from what the one before left, so that quick edits cannot overwrite each other.
  function inTurn(job) {
    const result = queue.then(job);
    queue = result.catch((error) => console.error(error));
    return result;
  }

  const submit = (operation) => inTurn(() => apply(operation));
  const submitOrTell = (operation) => submit(operation).then(({ refused }) => refused && tell(refused, true));
  const undo = () => inTurn(() => travel("past", "future"));
  const redo = () => inTurn(() => travel("future", "past"));

  // Only a tab with no study yet gets one here: visiting a page never changes which is open.
  function arrive(path, kinds) {
    if (!pages) hcvdash.shelf.watch((taken) => inTurn(() => (taken && desk?.unsaved ? keep() : lookAtShelf())));
    pages = { ...kinds, path };
    announce();
    inTurn(async () => {
      if (desk) return;
      const found = hcvdash.shelf.start(kinds.byPath[path]);
      const { refused } = found ? {} : await apply({ op: "open_example", kind: kinds.byPath[path] || kinds.usual });
      if (found) publish(found);
      if (refused) tell(refused, true);
      lookAtShelf();
    });
  }

  // The same work may be on the shelf twice, since a new tab starts with a copy of the latest.
  function unsavedElsewhere() {
    const { content } = hcvdash.history;
    const seen = new Set(shelved.length && desk ? [content(desk.workspace)] : []);
    return shelved.filter(({ workspace }) => !seen.has(content(workspace)) && seen.add(content(workspace)));
  }

  function discard({ workspace }) {
    const { content } = hcvdash.history;
    for (const one of shelved) if (content(one.workspace) === content(workspace)) hcvdash.shelf.remove(one.key);
    if (kept !== "all") keep();
    lookAtShelf();
  }

  const isAtRisk = () => (kept === "nothing" && desk.unsaved) || hcvdash.shelf.hasUnstored();
  window.addEventListener("beforeunload", (event) => isAtRisk() && event.preventDefault());

  window.addEventListener("keydown", (event) => {
    const key = (event.key || "").toLowerCase();
    const typing = event.target.matches("input, textarea") && event.target.dataset.settled !== "true";
    if (!(event.ctrlKey || event.metaKey) || typing || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    (key === "y" || event.shiftKey ? redo : undo)();
  });

  window.hcvdash = Object.assign(window.hcvdash || {}, {
    desk: {
      submit,
      submitOrTell,
      tell,
      address,
      undo,
      redo,
      unsavedElsewhere,
      isAtRisk,
      resume: (other) => inTurn(() => resume(other)),
      discard: (other) => inTurn(() => discard(other)),
      workspace: () => desk?.workspace,
      isSound: () => desk?.workspace.study === soundStudy,
      neededKind: () => pages?.byPath[pages.path],
      choices: () => desk?.workspace.choices ?? {},
      canUndo: () => Boolean(desk?.past.length),
      canRedo: () => Boolean(desk?.future.length),
      subscribe(listener) {
        listeners.add(listener);
        return () => listeners.delete(listener);
      },
    },
  });
  // A store is emptied once it is read, so that the same command or message can come again.
  const consuming = (store, act) => (data) => {
    if (!data) return;
    act(data);
    dash_clientside.set_props(store, { data: null });
  };
  window.dash_clientside = Object.assign(window.dash_clientside || {}, {
    desk: {
      arrive,
      command: consuming("command", submitOrTell),
      message: consuming("message", ({ text, error }) => tell(text, error)),
    },
  });
})();
