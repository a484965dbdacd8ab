"""20 analysts edit for a minute while a probabilistic analysis runs, and a web worker and a job worker are killed.

Each makes an uncached edit every 2 s, with the requests that Chromium was seen to make for one, and saves after
every fifth. All have bands on, and order new ones after each edit.
With --hosted the cache is in a Redis of the benchmark's own and the job is on a Celery worker; the
database is HCVDASH_DATABASE_URL if that is set.
"""

import contextlib
import copy
import http.client
import json
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import psutil

from benchmarks.goals import at_least, at_most
from hcvdash.store import studies
from hcvdash.store.database import default_database
from hcvdash.study.files.documents import to_document
from hcvdash.study.files.study_file import shipped_study
from hcvdash.web.server.jobs import runner
from hcvdash.web.workspace import uncertainty
from tests.support.browsers import Visitor, chromium
from tests.support.servers import Server
from tests.support.services import Redis, eventually, job_worker

ANALYSTS, PACE_SECONDS, SECONDS = 20, 2, 60
KILL_WEB_AT, KILL_JOB_AT = 20, 35
RETRY_PAUSES = (0.2, 1.0)  # as in assets/workspace/retry.js


class Analyst:
    def __init__(self, number: int, port: int, redraws: list[dict[str, Any]]) -> None:
        self.number, self.port, self.redraws = number, port, redraws
        self.seconds: list[float] = []
        self.saved: list[dict[str, Any]] = []
        self.errors = self.resent = self.ordered = 0
        self.workspace = None
        self.operate(op="open_shipped", name="switzerland")
        self.workspace["choices"]["bands"] = True

    def post(self, path: str, body: dict[str, Any]) -> dict[str, Any]:
        for pause in (*RETRY_PAUSES, None):
            with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
                try:
                    connection.request("POST", path, json.dumps(body), {"Content-Type": "application/json"})
                    response = connection.getresponse()
                    text = response.read()
                except (OSError, http.client.HTTPException):
                    self.resent += 1
                    time.sleep(pause or 0)
                    continue
            # A callback that fails answers 200, with a message for the user.
            if response.status == 200 and b'"refused":' not in text and b'"error":true' not in text:
                return json.loads(text)
            break
        self.errors += 1
        return {}

    def operate(self, **operation: Any) -> None:
        answer = self.post("/_edit", {"operation": operation, "workspace": self.workspace})
        self.workspace = answer.get("workspace", self.workspace)

    def redraw(self, recorded: dict[str, Any]) -> dict[str, Any]:
        request = copy.deepcopy(recorded)
        next(one for one in request["inputs"] if one["id"] == "workspace")["value"] = self.workspace
        return self.post("/_dash-update-component", request)

    def work(self, start: float) -> None:
        for step in range(SECONDS // PACE_SECONDS):
            time.sleep(max(start + (step + self.number / ANALYSTS) * PACE_SECONDS - time.perf_counter(), 0))
            began, unique = time.perf_counter(), step * ANALYSTS + self.number
            if step % 2:  # calibrates again
                self.operate(
                    op="set_text", key="progression.f4_to_hcc", scenario=None, part="value", text=f"3.{unique:03}%"
                )
            else:
                self.operate(
                    op="pull_lever", scenario="Moderate scale-up", lever="care.treated:", text=str(900 + unique)
                )
            drawn = [self.redraw(request) for request in self.redraws]
            self.seconds.append(time.perf_counter() - began)
            for order in orders_in(drawn):
                self.post(f"/_bands/{self.number}", order)
                self.ordered += 1
            if step % 5 == self.number % 5:
                self.operate(op="save_study", texts={})
                self.saved.append(self.workspace)


def orders_in(drawn: Any) -> Iterator[dict[str, Any]]:
    if isinstance(drawn, dict) and drawn.get("type") == "bands":
        yield from filter(None, [drawn["order"]])
    elif isinstance(drawn, dict | list):
        for part in drawn.values() if isinstance(drawn, dict) else drawn:
            yield from orders_in(part)


def recorded_redraws(server: Server) -> list[dict[str, Any]]:
    with chromium() as browser:
        visitor, seen = Visitor(browser, server.url).open(), []
        visitor.page.on("request", lambda one: "_dash-update" in one.url and seen.append(one.post_data_json))
        before = visitor.plotted("viraemic")
        visitor.type("Treated per year", "123").replotted("viraemic", before)
        visitor.page.wait_for_timeout(1000)  # for any request that follows the charts
    return seen


def start_analysis(seed: int) -> str:
    id = runner.start(*uncertainty.job(uncertainty.DRAWS, shipped_study("switzerland"), draws=20_000, seed=seed))
    eventually(lambda: runner.state_of(id).share > 0)
    return id


def lost(analysts: list[Analyst]) -> int:
    with default_database().reading() as connection:
        return sum(
            to_document(studies.load(connection, one["origin"]["saved"], one["origin"]["version"]).study)
            != one["study"]
            for analyst in analysts
            for one in analyst.saved
        )


def measure(server: Server, stack: contextlib.ExitStack, redis: Redis | None) -> list[bool]:
    redraws, web = recorded_redraws(server), psutil.Process(server.process.pid)
    analysts = [Analyst(number, server.port, redraws) for number in range(ANALYSTS)]
    if redis:
        stack.enter_context(job_worker(redis))
    job, memory = start_analysis(1), []
    doer = next(child for child in psutil.Process().children() if {"worker", job} & set(child.cmdline()))
    victim, survivor = web.children()
    with ThreadPoolExecutor(ANALYSTS + 1) as pool:
        start = time.perf_counter()
        working = [pool.submit(analyst.work, start) for analyst in analysts]
        for second in range(1, SECONDS + 1):
            time.sleep(max(start + second - time.perf_counter(), 0))
            memory.append(sum(one.memory_info().rss for one in (survivor, *survivor.children())) / 1e6)
            if second == KILL_WEB_AT:
                victim.kill()
            if second == KILL_JOB_AT:
                for process in (*doer.children(recursive=True), doer):
                    process.kill()
                following = pool.submit(lambda: (redis and stack.enter_context(job_worker(redis)), start_analysis(2)))
    second_job = following.result()[1]
    ended, running = runner.state_of(job), runner.state_of(second_job)
    runner.cancel(second_job)
    for future in working:
        future.result()
    seconds = [one for analyst in analysts for one in analyst.seconds]
    print(
        f"{len(seconds)} edits of {len(redraws) + 1} requests each; median {statistics.median(seconds) * 1000:.0f} ms"
    )
    print(f"{sum(len(one.saved) for one in analysts)} saves; {sum(one.resent for one in analysts)} requests sent again")
    print(f"The killed job: {ended.status}. {ended.message} The next: {running.status}, {running.share:.0%}")
    print(
        f"A web worker and its helpers at 20, 40 and 60 s: {memory[19]:.0f}, {memory[39]:.0f} and {memory[59]:.0f} MB"
    )
    return [
        at_most("A whole edit, 95th percentile", statistics.quantiles(seconds, n=20)[-1] * 1000, 300, "ms"),
        at_least("Orders for bands", sum(analyst.ordered for analyst in analysts), len(seconds) / 2, "requests"),
        at_most("Errors", sum(analyst.errors for analyst in analysts), 0, "requests"),
        at_most("Saves lost", lost(analysts), 0, "versions"),
        at_most("Growth of memory in the second half", (memory[59] / memory[29] - 1) * 100, 5, "%"),
        at_least("Killed jobs that reported it", ended.status == "failed", 1, "of 1"),
    ]


def main() -> int:
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        redis = stack.enter_context(Redis(folder)) if "--hosted" in sys.argv else None
        os.environ["HCVDASH_REDIS_URL"] = redis.url if redis else ""
        if not redis:
            os.environ.pop("HCVDASH_DATABASE_URL", None)
        server = stack.enter_context(Server(folder))
        os.environ["HCVDASH_HOME"] = str(server.home)
        return int(not all(measure(server, stack, redis)))


if __name__ == "__main__":
    sys.exit(main())
