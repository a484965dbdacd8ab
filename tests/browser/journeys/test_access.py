"""Every page, by axe-core and by keyboard."""

import dash

from hcvdash.web.app import create_app

# Marks what Tab reaches, and gives the controls that it has not reached or that show no sign of having the focus.
NOTE_FOCUS = """() => {
  window.unmarked = [];
  addEventListener('focusin', ({target}) => {
    target.dataset.reached = true;
    const style = getComputedStyle(target);
    if (style.outlineStyle === 'none' && !target.matches('main, .mantine-Input-input, .mantine-Menu-dropdown'))
      unmarked.push(target.outerHTML.slice(0, 150));
  });
}"""
CONTROLS = """[...document.querySelectorAll('a[href], button, input, select, textarea, summary')].filter(one =>
  one.checkVisibility({visibilityProperty: true})
  && !one.matches(':disabled, [type=radio]:not(:checked), [type=file]'))"""


def test_no_page_has_a_serious_barrier_and_tab_reaches_every_control(visit):
    create_app()
    visitor, found = visit(), {}
    paths = [page["path"] for page in dash.page_registry.values()]
    assert len(paths) >= 10
    for path in sorted(paths, key=lambda path: path == "/hepatitis-a"):
        visitor = visit(path) if path == "/hepatitis-a" else visitor
        page = visitor.open(path).page
        page.evaluate(NOTE_FOCUS)
        for _ in range(page.evaluate(f"{CONTROLS}.length") + 30):
            page.keyboard.press("Tab")
        missed = page.evaluate(
            f"{CONTROLS}.filter(one => !one.dataset.reached).map(one => one.outerHTML.slice(0, 150))"
        )
        if problems := [*visitor.barriers(), *missed, *page.evaluate("unmarked")]:
            found[path] = problems
    assert found == {}


def test_a_figure_is_downloaded_by_keyboard(visit):
    page = visit().page
    page.locator("#chart-viraemic").get_by_role("button", name="Download").press("Enter")
    page.get_by_role("menu").wait_for()
    with page.expect_download() as coming:
        page.get_by_role("menuitem", name="Data (CSV)").press("Enter")
    assert coming.value.suggested_filename == "switzerland-viraemic.csv"
