"""Both estimators' undiagnosed, side by side."""

from hcvdash.charts import words
from hcvdash.charts.description import PALETTE, Chart, Scale, Series, plotted
from hcvdash.charts.estimators.estimates import caution, with_interval
from hcvdash.estimators.comparison import BothMethods


def finding(both: BothMethods) -> str:
    if both.removal is None:
        return both.meaning
    own = both.backcalc.at(-1)
    return (
        f"The back-calculation leaves {words.people(own.value)} undiagnosed at the end of {both.data.years[-1]} (95% "
        f"interval {words.people(own.low)} to {words.people(own.high)}), and the removal method "
        f"{with_interval(both.removal.total_remaining)}. {both.meaning}"
    )


def chart(both: BothMethods) -> Chart:
    bands = {"Back-calculation": (tuple(map(plotted, both.backcalc)), PALETTE[2])}
    if both.removal:
        bands["Removal method"] = tuple(map(plotted, zip(*both.removal.total_by_year, strict=True))), PALETTE[1]
    series = [
        Series(name, both.data.years, value, shade, "line", low, high)
        for name, ((low, value, high), shade) in bands.items()
    ]
    note = caution(both.data, True, [f"Among {both.data.coverage}. Bands are 95% intervals."])
    scale = Scale("People at the end of the year")
    title = f"The undiagnosed by {'both methods' if both.removal else 'back-calculation'}"
    return Chart("both-methods", title, Scale(format="year"), scale, series, note=note)
