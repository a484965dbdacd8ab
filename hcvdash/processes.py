"""Another Python process that does work on request.

`multiprocessing` would run a user's script again in each process, or fork a server that has threads. This is a plain
`python -m` of this module, which ends when its pipe closes, however its parent ended.
"""

import importlib
import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from hcvdash.starting import for_good

T = TypeVar("T")
GONE = (OSError, EOFError, ValueError, pickle.UnpicklingError)
"""What `Process.call` raises once the process has ended."""
_ONE_THREAD = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class Process:
    def __init__(self, module: str, quiet: bool = False) -> None:
        """It imports `module` at once. Raises OSError if it cannot start."""
        settings = dict.fromkeys(_ONE_THREAD, "1") | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if quiet else None,
            env=os.environ | settings,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """A module-level function, for one thread at a time. An error in it ends the process."""
        assert self._child.stdin and self._child.stdout
        pickle.dump((function, arguments), self._child.stdin, pickle.HIGHEST_PROTOCOL)
        self._child.stdin.flush()
        return pickle.load(self._child.stdout)

    def stop(self) -> None:
        with suppress(OSError), self._child:  # which closes the pipes
            self._child.kill()


def _serve(module: str) -> None:
    questions, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    with for_good():
        importlib.import_module(module)
    while questions.peek(1):  # type: ignore[union-attr]
        function, arguments = pickle.load(questions)
        pickle.dump(function(*arguments), answers, pickle.HIGHEST_PROTOCOL)
        answers.flush()


if __name__ == "__main__":
    with suppress(KeyboardInterrupt, BrokenPipeError):
        _serve(sys.argv[1])
