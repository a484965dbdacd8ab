"""`hcvdash new`: a complete study from a country's name."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from hcvdash.analysis.country.evidence import WHO_YEAR
from hcvdash.analysis.country.new_study import LOCAL, new_study
from hcvdash.analysis.country.patterns import PATTERNS
from hcvdash.analysis.country.to_find_out import matter_most
from hcvdash.charts import words
from hcvdash.errors import InputError
from hcvdash.study.assumptions import assumed_inputs
from hcvdash.study.declare.fields import COUNT, MONEY, PROBABILITY, YEAR, Number
from hcvdash.study.files.study_file import save_study


def _number(flag: str, field: Number, text: str) -> Callable[[Any], Any]:
    """An option that is read as a form's field is: 39,500 and 1.2% both work."""

    def read(context: click.Context, option: click.Parameter, typed: str | None) -> float | None:
        try:
            return None if typed is None else field.read(typed)
        except InputError as error:
            raise InputError(f"{flag}: {error}") from None

    return click.option(flag, callback=read, metavar="SHARE" if field.percent else "N", help=text)


def _by_year(context: click.Context, option: click.Parameter, typed: tuple[str, ...]) -> dict[int, float]:
    counts = {}
    for one in typed:
        text, equals, count = one.partition("=")
        try:
            if not equals:
                raise InputError(f"'{one[:40]}' is not a year and a number, such as 2021=1500.")
            if (year := int(YEAR.read(text))) in counts:
                raise InputError(f"{year} is given twice.")
            counts[year] = COUNT.read(count)
        except InputError as error:
            raise InputError(f"--treated-in: {error}") from None
    return counts


@click.command()
@click.option("--country", required=True, metavar="ISO3", help="A code such as KEN, or the country's name.")
@click.option("--year", type=int, help=f"The year of your figures. By default WHO's, {WHO_YEAR}.")
@_number("--viraemic", COUNT, "People with chronic infection at the end of that year.")
@_number("--prevalence", PROBABILITY, "Instead of --viraemic: their share of the whole population, such as 0.8%.")
@_number("--antibody-prevalence", PROBABILITY, "Instead of --viraemic: in the whole population, such as 1.2%.")
@_number("--viraemic-rate", PROBABILITY, "The share of the antibody-positive who are viraemic (assumed: 74%).")
@_number("--diagnosed", COUNT, "Of the viraemic, those diagnosed.")
@_number("--newly-diagnosed", COUNT, "People diagnosed a year.")
@_number("--treated", COUNT, "People treated a year, from that year on.")
@click.option("--treated-in", multiple=True, callback=_by_year, metavar="YEAR=N", help="People treated in one year.")
@_number("--treated-total", COUNT, f"All who were treated up to {WHO_YEAR}.")
@_number("--new-infections", COUNT, "New chronic infections a year.")
@_number("--liver-deaths", COUNT, "Deaths from hepatitis C in that year, as a check.")
@click.option("--currency", metavar="CODE", help=f"Such as EUR, or {LOCAL} for the country's own. By default USD.")
@click.option("--exchange-rate", metavar="R", help="Its units for one US dollar. By default the published rate.")
@_number("--price", MONEY, "A course of treatment, in the study's currency.")
@_number("--threshold", MONEY, "The willingness to pay for a DALY averted, in the study's currency.")
@click.option("--pattern", type=click.Choice(list(PATTERNS)), help="By default, the one assumed for the country.")
@click.option("--neighbour", metavar="ISO3", help="Whose demography to borrow, for a country that has none.")
@click.option("--name", help="The study's name. By default, the country's.")
@click.option("--source", help="Where your figures came from.")
@click.option("--out", required=True, type=click.Path(dir_okay=False, path_type=Path), help="The study file to write.")
def command(out: Path, treated_in: dict[int, float], **figures: Any) -> None:
    """Make a complete study from a country's published figures. Any figure that you give wins."""
    if treated_in and figures["treated"] is not None:
        raise InputError("Give either --treated or --treated-in, which can be repeated.")
    figures["treated"] = treated_in or figures["treated"]
    study = new_study(**figures)
    save_study(study, out)
    click.echo(f"Wrote {study.name} to {out}. {study.description}\n")
    for doubt in study.faults():
        click.echo(f"Warning: {doubt}\n", err=True)
    count = len(assumed_inputs(study))
    click.echo(f"What to find out next ({count} inputs are assumed; these move cost or DALYs most):")
    for gap in matter_most(study):
        click.echo(f"  {gap.label}, by up to {words.percent(gap.swing or 0)}. {gap.advice}")
