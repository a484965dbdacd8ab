"""The database and its transactions.

    with default_database().writing() as connection:
        ...  # all of it is stored, durably, or none of it

Nothing connects until the first transaction, which also brings the tables up to date.
"""

import logging
import os
import weakref
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from filelock import FileLock
from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, make_url, select

from hcvdash import paths
from hcvdash.errors import InputError
from hcvdash.store.errors import StorageError

WAIT_SECONDS = 20
"""How long a transaction waits for another."""
DISK_FULL = "The database's disk is full."
_NOT_UTF8 = (
    "The text has letters that the database's encoding cannot store. Whoever runs the server can move the work to a "
    "database made with ENCODING 'UTF8', by backup and restore."
)
_MIGRATION_LOCK = 0x68637664617368  # "hcvdash"
_log = logging.getLogger(__name__)
_engines: "weakref.WeakSet[Engine]" = weakref.WeakSet()


def default_database() -> "Database":
    """The one at `HCVDASH_DATABASE_URL`, or a SQLite file in `HCVDASH_HOME`."""
    return _shared(os.environ.get("HCVDASH_DATABASE_URL") or sqlite_url(paths.home() / "hcvdash.sqlite"))


def sqlite_url(path: Path) -> URL:
    return URL.create("sqlite", database=str(path.absolute()))


class Database:
    def __init__(self, url: str | URL) -> None:
        self.url = _checked(url)
        self.is_sqlite = self.url.drivername == "sqlite"
        self._migrated = False

    def reading(self) -> AbstractContextManager[Connection]:
        """A transaction that sees one moment, and waits for no writer."""
        return self._transaction(writes=False)

    def writing(self) -> AbstractContextManager[Connection]:
        """A transaction that commits when the block ends without an error.

        SQLite runs these one at a time. PostgreSQL does not: select the row that a check rests on
        `with_for_update()`, which SQLite ignores.
        """
        return self._transaction(writes=True)

    def close(self) -> None:
        """Close the idle connections. The next transaction opens one again."""
        self._engine.dispose()

    @contextmanager
    def _transaction(self, writes: bool) -> Iterator[Connection]:
        try:
            if not self._migrated:
                self._migrate()
            with self._begun(writes) as connection:
                yield connection
        except (exc.DBAPIError, exc.TimeoutError) as error:
            if getattr(getattr(error, "orig", None), "sqlstate", None) == "22P05":
                raise StorageError(_NOT_UTF8) from None
            if isinstance(error, exc.IntegrityError | exc.DataError):
                raise  # the statement is at fault, not the database
            raise self._explained(error) from None

    @contextmanager
    def _begun(self, writes: bool) -> Iterator[Connection]:
        with self._engine.connect() as connection:
            if not (writes or self.is_sqlite):
                connection.execution_options(isolation_level="REPEATABLE READ")
            with connection.begin():
                if self.is_sqlite:  # a reader that later starts to write fails at once, where this waits its turn
                    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
                yield connection

    def _migrate(self) -> None:
        """Under a lock that all threads, workers and servers share, and in one transaction."""
        from hcvdash.store.migrations import upgrade  # Alembic is slow to import

        if self.is_sqlite:
            path = Path(str(self.url.database))
            try:
                path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                with FileLock(f"{path}.lock", timeout=3 * WAIT_SECONDS):
                    with self._engine.connect() as connection:
                        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
                    with self._begun(writes=True) as connection:
                        upgrade(connection)
            except OSError as error:
                raise StorageError(f"The database cannot be opened: {error.strerror or 'it is busy'}.") from None
        else:
            with self._begun(writes=True) as connection:
                connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
                upgrade(connection)
        self._migrated = True

    @cached_property
    def _engine(self) -> Engine:
        options: dict[str, Any] = {"hide_parameters": True, "pool_timeout": WAIT_SECONDS}
        if self.is_sqlite:
            engine = create_engine(self.url, connect_args={"timeout": WAIT_SECONDS, "isolation_level": None}, **options)
            event.listen(engine, "connect", _prepare_sqlite)
        else:
            patience = {"connect_timeout": "5", "tcp_user_timeout": str(WAIT_SECONDS * 1000)}
            url = self.url.set(query=patience | dict(self.url.query) | {"client_encoding": "utf8"})
            try:
                engine = create_engine(url, pool_pre_ping=True, **options)
            except ImportError:
                raise StorageError("PostgreSQL needs a driver on the server: install hcvdash[hosted].") from None
        _engines.add(engine)
        return engine

    def _explained(self, error: exc.SQLAlchemyError) -> StorageError:
        cause = getattr(error, "orig", error)
        detail = str(cause).replace(self.url.password, "***") if self.url.password else str(cause)
        _log.error("The database failed: %s", detail)
        code = getattr(cause, "sqlite_errorname", None) or getattr(cause, "sqlstate", None) or ""
        if code in ("SQLITE_FULL", "53100"):
            return StorageError(DISK_FULL)
        if code.startswith(("SQLITE_IOERR", "SQLITE_READONLY", "SQLITE_CANTOPEN")) or code == "25006":
            return StorageError("The database cannot be written to. Its disk may be full, or it may be read-only.")
        if code == "42501":
            return StorageError("The database's user lacks a right that it needs. Make it the database's owner.")
        if code in ("SQLITE_CORRUPT", "SQLITE_NOTADB"):
            return StorageError("The database is damaged, and must be restored from a backup.")
        if code.startswith("SQLITE_BUSY") or isinstance(error, exc.TimeoutError):
            return StorageError("The database is busy.")
        return StorageError("The database is not available. The reason has been logged.")


_shared = cache(Database)


def _checked(raw: str | URL) -> URL:
    try:
        url = make_url(raw)
    except (exc.ArgumentError, ValueError):
        url = URL.create("unreadable")
    # A bare @ in a password would move the rest of it into the host, and from there into the log.
    if url.get_backend_name() in ("postgres", "postgresql") and "@" not in (url.host or ""):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(drivername="sqlite")
    raise InputError(
        "HCVDASH_DATABASE_URL must be postgresql://USER:PASSWORD@HOST/NAME (with %40 for an @ in the password) "
        "or sqlite:///FILE."
    )


def _prepare_sqlite(connection: Any, _: object) -> None:
    for pragma in ("synchronous = FULL", "fullfsync = ON", "foreign_keys = ON"):
        connection.execute(f"PRAGMA {pragma}")


def _let_go(close: bool) -> None:
    for engine in list(_engines):
        engine.dispose(close=close)


if hasattr(os, "register_at_fork"):  # a connection must never be used on both sides of a fork
    os.register_at_fork(before=lambda: _let_go(close=True), after_in_child=lambda: _let_go(close=False))
