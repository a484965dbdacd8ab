// Keeps a room's screen up to date, and sends what is done on it. All rules are on the server.
import { arrange } from "./agenda.js";
import * as answers from "./answers.js";
import { fitToScreen } from "./fit.js";
import * as keys from "./keys.js";
import { morph, parsed } from "./morph.js";
import { answerTo, ask, complain, download, fieldsOf, given, pause, RETRY_MS, session, toast, typed } from "./server.js";

const POLL_MS = 500;
const HIDDEN_POLL_MS = 3000;
const DOORS = { facilitate: ["facilitator"], screen: ["projector"], join: ["invited", "panellist"] };
const ROLES = DOORS[document.body.dataset.door];
const screen = document.getElementById("screen");
const attempt = keys.attempt();
let shown = {};
let wake = () => {};
let stale = false;

function draw(content) {
  const focused = document.activeElement;
  morph(screen, content);
  if (focused.isConnected && document.activeElement !== focused) focused.focus({ preventScroll: true });
  screen.dispatchEvent(new Event("drawn"));
}

function show(state) {
  const { key } = session;
  if (shown.key !== key) keys.keep(state.role === "panellist" ? "seat" : "link", key);
  const movedOn = shown.scene && state.scene !== shown.scene;
  const missed = shown.round && state.round !== shown.round && screen.querySelector("form[data-unsent]");
  shown = { ...state, key };
  document.title = state.title;
  screen.dataset.stamp = state.stamp;
  const receipts = () => [...screen.querySelectorAll("form .stored")];
  const stored = receipts().map((one) => one.id + one.textContent);
  draw(parsed(state.html));
  const news = receipts().find((one) => !stored.includes(one.id + one.textContent));
  news?.scrollIntoView({ block: "nearest" });
  if (missed) toast("The round closed before your last change was sent, so that change was not counted.");
  if (movedOn && (state.round || !document.activeElement.closest("#proposal"))) {
    for (const pane of [window, ...screen.querySelectorAll("main, aside")]) pane.scrollTo(0, 0);
    screen.querySelector(".asking .triple .amount")?.scrollIntoView({ block: "nearest" });
  }
  if (state.absent) answerTo("do/attend", {});
}

async function follow() {
  let untried = keys.candidates();
  for (;;) {
    session.key ||= untried.shift();
    const { key } = session;
    if (!key) return draw(document.getElementById("shut-out").content.cloneNode(true));
    let wait = document.hidden ? HIDDEN_POLL_MS : POLL_MS;
    let trouble = "No connection.";
    stale = false;
    try {
      const response = await ask(`state?since=${shown.key === key ? shown.stamp : ""}`, null, 8000);
      const state = response.status === 204 ? null : await response.json();
      if (key !== session.key) continue;
      if (state?.shut_out || (state?.role && !ROLES.includes(state.role))) {
        // A new key may be on its way, if it was this screen that replaced the link.
        if (screen.querySelector("[aria-busy]")) await pause(RETRY_MS);
        else session.key = null;
        continue;
      }
      if (response.status === 503 && state.refused) trouble = "The server cannot reach its database.";
      if (!response.ok) throw new Error(state.refused);
      if (state) show(state);
      untried = [];
      document.getElementById("offline").textContent = "";
    } catch {
      document.getElementById("offline").textContent = `${trouble} Trying again; your place is kept.`;
      wait = RETRY_MS;
    }
    const woken = new Promise((done) => {
      wake = done;
    });
    if (!stale) await Promise.race([pause(wait), woken]);
  }
}

function refresh() {
  stale = true;
  wake();
}

async function act(control, action, body, tell = toast) {
  if (control.hasAttribute("aria-busy")) return null;
  control.setAttribute("aria-busy", "true");
  const answer = await answerTo(`do/${action}`, action === "join" ? { ...body, attempt } : body);
  if (answer?.key) session.key = answer.key;
  control.removeAttribute("aria-busy");
  if (!answer) tell("The server did not answer. If the screen does not show the change, try again.");
  else if (answer.refused) tell(answer.refused);
  refresh();
  return answer?.done;
}

screen.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  complain(form, "");
  if ("insists" in form.dataset) {
    await answers.send(form, event.submitter?.dataset || {});
  } else if (await act(form, form.dataset.do, { ...given(form), ...fieldsOf(form) }, (text) => complain(form, text))) {
    form.reset();
    answers.keepDraft(form);
    form.closest("details")?.removeAttribute("open");
    if (form.dataset.do === "replace_link") toast("Replaced. Share the new link.", true);
  }
});

screen.addEventListener("change", async ({ target }) => {
  if (!target.dataset.do || (await act(target, target.dataset.do, { ...given(target), [target.name]: typed(target) }))) return;
  target.checked = target.defaultChecked;
  for (const option of target.options || []) option.selected = option.defaultSelected;
});

screen.addEventListener("click", (event) => {
  const button = event.target.closest("button[type=button]");
  const { do: action, file, copy, local } = button?.dataset || {};
  if (action) act(button, action, given(button));
  if (file) download(button, file);
  if (copy) copyText(copy);
  if (local === "another") keys.forget("seat", false);
  if (local === "forget") keys.forget("link");
  if (local) location.reload();
});

async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
    toast("Copied.", true);
  } catch {
    prompt("Copy this link:", text); // browsers offer the clipboard only over HTTPS
  }
}

session.refresh = refresh;
answers.attend(screen);
if (ROLES.includes("projector")) fitToScreen(screen);
arrange(screen, (row, body) => act(row, "move", body));
document.addEventListener("visibilitychange", refresh);
addEventListener("online", refresh);
addEventListener("hashchange", () => location.hash.length > 1 && location.hash !== `#${session.key}` && location.reload());
follow();
