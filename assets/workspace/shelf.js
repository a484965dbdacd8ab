// Where desks are stored. Each tab writes only under a key of its own, so no tab can overwrite another's work.
// A tab takes a desk by moving it to its own key. If the tab that had it is still open, it writes its unsaved work again.
// A stored desk also has `at`, when it last changed, and `unsaved`. Only one with nothing unsaved is ever cleared away.
(() => {
  const MOST_SPARE = 6;
  const releasedKey = () => `hcvdash:${hcvdash.desk.address("")}`;
  const stem = () => `hcvdash-desk:${hcvdash.desk.address("")}:`;
  const tabKey = () => `hcvdash-tab:${hcvdash.desk.address("")}`;
  const newKey = () => stem() + crypto.getRandomValues(new Uint32Array(2)).join("-");
  const unstored = new Map(); // desks that were put aside and found no room
  let own = null;

  // Storage may be full or forbidden, and then every use of it throws.
  function attempt(use, otherwise) {
    try {
      return use();
    } catch {
      return otherwise;
    }
  }

  const read = (area, key) => attempt(() => window[area].getItem(key), null);
  const erase = (area, key) => attempt(() => window[area].removeItem(key));
  const write = (area, key, text) => attempt(() => window[area].setItem(key, text) ?? true, false);

  // The desks of other tabs, open or closed, and those put aside. The latest is first.
  function others() {
    const keys = attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(stem()) && key !== own);
    const stored = keys.map((key) => [key, hcvdash.packing.unpack(read("localStorage", key))]);
    const found = [...stored, ...unstored].filter(([, desk]) => desk);
    return found.map(([key, desk]) => ({ ...desk, key })).sort((one, other) => other.at - one.at);
  }

  function remove(key) {
    unstored.delete(key);
    erase("localStorage", key);
  }

  function clearSpare(leaving) {
    const spare = others().filter((desk) => !desk.unsaved);
    for (const { key } of spare.slice(leaving)) remove(key);
  }

  // Only the stored copy is cut down. Says how much was stored: "all", "study" (not all its steps) or "nothing".
  function store(key, desk, packed = hcvdash.packing.pack(desk)) {
    const fits = (copy) => write("localStorage", key, copy === desk ? packed : hcvdash.packing.pack(copy));
    const half = (steps) => steps.slice(Math.ceil(steps.length / 2));
    if (fits(desk)) return "all";
    clearSpare(0);
    for (let copy = desk; ; copy = { ...copy, past: half(copy.past), future: half(copy.future) }) {
      if (fits(copy)) return copy === desk ? "all" : "study";
      if (!copy.past.length && !copy.future.length) return "nothing";
    }
  }

  // The tab's own storage has a second copy, for when another tab took the first while this one was asleep.
  function keep(desk) {
    const packed = hcvdash.packing.pack(desk);
    const kept = store(own, desk, packed);
    write("sessionStorage", tabKey(), own);
    if (!write("sessionStorage", `${tabKey()}:desk`, packed)) erase("sessionStorage", `${tabKey()}:desk`);
    return kept;
  }

  function putAside(desk) {
    const key = newKey();
    const stored = store(key, desk) !== "nothing";
    if (!stored) unstored.set(key, desk);
    return stored;
  }

  // What this tab had stays on the shelf, under the key that it had.
  function take({ key, aside, ...desk }) {
    remove(key);
    own = newKey();
    return desk;
  }

  // Whether the released version had left work. Its key is given up only once all of that is stored anew.
  function migrate() {
    const text = read("localStorage", releasedKey());
    const desks = hcvdash.packing.unpackReleased(text).map((desk) => [newKey(), desk]);
    if (!desks.length) return false;
    erase("localStorage", releasedKey());
    if (!desks.every(([key, desk]) => write("localStorage", key, hcvdash.packing.pack(desk)))) {
      for (const [key, desk] of desks) {
        erase("localStorage", key);
        unstored.set(key, desk);
      }
      write("localStorage", releasedKey(), text);
    }
    return true;
  }

  // The desk that a page starts with: the tab's own after a reload, else the latest of the kind that it shows.
  function start(kind) {
    const [key, migrated] = [read("sessionStorage", tabKey()), migrate()];
    const copies = [read("sessionStorage", `${tabKey()}:desk`), read("localStorage", key)].map(hcvdash.packing.unpack);
    const mine = !migrated && copies.filter(Boolean).sort((one, other) => other.at - one.at)[0];
    const latest = () => others().find((desk) => !desk.aside && (!kind || desk.workspace.kind === kind));
    const found = mine ? { ...mine, key } : latest();
    own = newKey();
    const desk = found ? take(found) : null;
    clearSpare(MOST_SPARE);
    return desk;
  }

  // `listener(taken)` is called when another tab changes the shelf, with whether it took this tab's desk.
  function watch(listener) {
    window.addEventListener("storage", ({ key, newValue }) => {
      if (key === null || key.startsWith(stem())) listener(key === null || (key === own && newValue === null));
    });
  }

  window.hcvdash = Object.assign(window.hcvdash || {}, {
    shelf: { start, keep, putAside, others, take, remove, watch, hasUnstored: () => unstored.size > 0 },
  });
})();
