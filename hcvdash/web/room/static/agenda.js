// The facilitator's agenda: finding an input, and dragging one to another place.
import { answerTo } from "./server.js";

export function arrange(screen, move) {
  const rows = () => [...screen.querySelectorAll("nav.agenda li")];
  let dragged = null;
  let current = null;
  let found = null;

  function filter() {
    for (const row of rows()) {
      row.hidden = Boolean(found) && !found.includes(row.dataset.key);
      row.style.order = found ? found.indexOf(row.dataset.key) : "";
    }
    // The best match comes first, even if it is not on the agenda.
    const best = found && rows().find((row) => row.dataset.key === found[0]);
    screen.querySelector("nav.agenda")?.classList.toggle("others-first", Boolean(best?.closest("#others")));
    const none = found && rows().every((row) => row.hidden);
    document.getElementById("unfound")?.replaceChildren(none ? "No input that this study uses goes by those words." : "");
  }

  async function find(box) {
    const text = box.value;
    const answer = text.trim() ? await answerTo(`find?text=${encodeURIComponent(text)}`) : null;
    if (box.value !== text) return;
    found = answer?.keys ?? null;
    document.getElementById("others").open = Boolean(found);
    filter();
  }

  // The row before which the dragged one would land, or null for the end.
  function landing(event) {
    const row = event.target.closest("nav.agenda ol li");
    if (!dragged || !row) return undefined;
    const { top, height } = row.getBoundingClientRect();
    return event.clientY < top + height / 2 ? row : row.nextElementSibling;
  }

  function mark(target) {
    for (const row of rows()) row.classList.toggle("landing", row === target);
  }

  screen.addEventListener("input", ({ target }) => target.id === "find" && find(target));
  screen.addEventListener("drawn", () => {
    filter();
    const row = screen.querySelector("nav.agenda [aria-current]");
    if (row !== current) row?.scrollIntoView({ block: "nearest" });
    current = row;
  });
  screen.addEventListener("dragstart", (event) => {
    dragged = event.target.closest?.("nav.agenda li");
    if (dragged) event.dataTransfer.setData("text/plain", dragged.querySelector("b").textContent);
  });
  screen.addEventListener("dragover", (event) => {
    if (landing(event) === undefined) return;
    event.preventDefault();
    mark(landing(event));
  });
  screen.addEventListener("drop", (event) => {
    if (landing(event) === undefined) return;
    event.preventDefault();
    move(dragged, { key: dragged.dataset.key, before: landing(event)?.dataset.key || "" });
  });
  screen.addEventListener("dragend", () => {
    dragged = null;
    mark(null);
  });
}
