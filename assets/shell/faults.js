// Looks for the study's faults a moment after it changes, so that the charts are drawn first.
// The server is not asked if it has just said that there are none, and none are on the page.
(() => {
  const WAIT_MS = 400;
  let timer;
  let mayShowSome = false;
  hcvdash.desk.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const sound = hcvdash.desk.isSound();
      if (mayShowSome || !sound) dash_clientside.set_props("faults-due", { data: Date.now() });
      mayShowSome = !sound;
    }, WAIT_MS);
  });
})();
