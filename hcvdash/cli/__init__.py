"""The `hcvdash` command. Each module of `commands/` holds one subcommand, named `command`."""

import errno
import importlib
import importlib.metadata
import io
import pkgutil
import sys
from typing import Any

import click

from hcvdash.cli import commands
from hcvdash.errors import InputError
from hcvdash.starting import for_good, skip_the_last_collection


class _Refusal(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    """Imports a subcommand only when it is used, and turns bad input into exit status 2."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        if (module := f"{commands.__name__}.{cmd_name}") not in sys.modules:
            with for_good():
                importlib.import_module(module)
        return sys.modules[module].command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            raise _Refusal(getattr(error, "problem", str(error))) from error  # a StorageError, less its advice
        except OSError as error:
            if isinstance(error, FileExistsError):
                raise _Refusal(f"{error.filename} is a file, but a folder is needed there.") from error
            if error.filename is not None:
                raise _Refusal(f"{error.filename}: {error.strerror}.") from error
            if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):  # these come with no file name
                raise _Refusal(f"The output could not be written whole: {error.strerror}.") from error
            raise


def _version() -> str:
    try:
        return importlib.metadata.version("hcvdash")
    except importlib.metadata.PackageNotFoundError:
        return "unknown (run from a checkout, not installed)"


@click.group(cls=_Commands)
@click.version_option(_version(), prog_name="hcvdash")
def main() -> None:
    """Hepatitis C policy modelling: burden, costs and cost-effectiveness."""
    skip_the_last_collection()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # printed CSV is UTF-8 on Windows too
