"""`python tasks.py serve` runs the dashboard and `python tasks.py test` tests it. Each sets up `.venv` first.

Further arguments go to `hcvdash serve` or pytest. `python tasks.py lint` runs the static checks on the Python code.
"""

from __future__ import annotations  # so that an old Python gets as far as its refusal

import hashlib
import os
import platform
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PIP = ["python", "-m", "pip", "--disable-pip-version-check"]
UV = "uv==0.13.15"
ON_TWO_CORES = ["-n", "2", "--dist", "loadfile", "--no-loadscope-reorder"]
JOURNEYS = "tests/browser/journeys"
"""They take longer than all other tests together, so they run only when they are named."""

TASKS = {
    "serve": ("requirements.txt", [["python", "-m", "hcvdash", "serve"]]),
    "test": ("requirements-dev.txt", [["python", "-m", "pytest", *ON_TWO_CORES, f"--ignore={JOURNEYS}"]]),
    "lint": ("requirements-dev.txt", [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]),
}


def set_up(requirements: str) -> None:
    """Install the pinned packages and this checkout, unless exactly that was done before."""
    pins = b"".join(path.read_bytes() for path in (*sorted(ROOT.glob("requirements*.txt")), ROOT / "pyproject.toml"))
    done = VENV / f"{requirements}.{hashlib.sha256(pins).hexdigest()[:16]}"
    if done.exists():
        return
    print(f"Installing into {VENV}. This takes about a minute, once.", flush=True)
    if not any(SCRIPTS.glob("pip*")) or not any(path.exists() for path in SCRIPTS.glob("python*")):
        venv.create(VENV, with_pip=True)  # never over one that works: a server may be running from it
    packages = ["install", "--quiet", "-r", requirements, "-e", "."]
    if not install_quickly(packages):
        run([*PIP, *packages])
    for stale in VENV.glob(f"{requirements}.*"):
        stale.unlink()
    done.touch()


def install_quickly(packages: list[str]) -> bool:
    """With uv, which is several times faster than pip. It does not read pip's settings, so it is told of a mirror."""
    settings = subprocess.run(in_venv([*PIP, "config", "list"]), capture_output=True, text=True).stdout.splitlines()
    mirrors = [line.partition("=")[2].strip("'") for line in settings if line.partition("=")[0].endswith(".index-url")]
    environment = {"UV_SYSTEM_CERTS": "true", **({"UV_DEFAULT_INDEX": mirrors[0]} if mirrors else {}), **os.environ}
    steps = [*PIP, "install", "--quiet", UV], ["python", "-m", "uv", "pip", *packages, "--python", str(VENV)]
    return all(subprocess.run(in_venv(step), env=environment, capture_output=True).returncode == 0 for step in steps)


def in_venv(command: list[str]) -> list[str]:
    return [str(SCRIPTS / command[0]), *command[1:]]


def run(command: list[str], last: bool = False) -> None:
    command = in_venv(command)
    if last and os.name != "nt":
        os.execv(command[0], command)  # so that Ctrl+C and signals reach the server itself
    if status := subprocess.call(command):
        sys.exit(status)


def unsupported(version: tuple[int, int], system: str, machine: str) -> str:
    """Why the pinned packages cannot be installed without compiling them, or nothing."""
    if not (3, 11) <= version <= (3, 14):
        return f"hcvdash needs Python 3.11 to 3.14, and this is {version[0]}.{version[1]}."
    if (system, machine) == ("darwin", "x86_64"):
        return "hcvdash cannot run on an Intel Mac, or with a Python built for one: Numba has no package for them."
    return ""


def main() -> None:
    if reason := unsupported(sys.version_info[:2], sys.platform, platform.machine()):
        sys.exit(reason)
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    requirements, (*commands, last) = TASKS[sys.argv[1]]
    os.chdir(ROOT)
    set_up(requirements)
    for command in commands:
        run(command)
    run([*last, *sys.argv[2:]], last=True)


if __name__ == "__main__":
    main()
