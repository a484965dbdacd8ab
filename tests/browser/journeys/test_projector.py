import pytest

from hcvdash.panel.rules import agenda
from hcvdash.store.database import Database, sqlite_url
from hcvdash.study.files.study_file import shipped_study
from hcvdash.study.hav import HEPATITIS_A
from tests.panel.people import Panel, over_http
from tests.support.projector import Projector, kinds
from tests.support.servers import Server


@pytest.fixture
def room(browser, tmp_path):
    url = sqlite_url(tmp_path / "rooms.sqlite")
    database = Database(url)
    with Server(tmp_path, HCVDASH_DATABASE_URL=str(url)) as server:

        def projector_of(study):
            panel = Panel(database, over_http(server.url), study, agenda.Ranking(agenda.in_use(study), {}))
            return Projector(browser, server.url, panel, panellists=4)

        yield projector_of
    database.close()


def test_every_kind_of_input_fits_the_projector_in_every_phase(room, swiss):
    """benchmarks/projector.py does this with 20 panellists, and for every input."""
    for study, keys in ((swiss, kinds(swiss)), (shipped_study(HEPATITIS_A.example), ["illness.hospitalised"])):
        projector = room(study)
        for key in keys:
            projector.review(key)
        projector.screens()
        projector.page.context.close()
        assert projector.faults == {}
