"""Backups. Each is a SQLite file, whichever database it came from, so one also moves work to PostgreSQL."""

import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path, PurePath
from urllib.parse import quote

from sqlalchemy import Connection, MetaData, Table, func, insert, select

from hcvdash.errors import InputError
from hcvdash.store.database import DISK_FULL, Database, sqlite_url
from hcvdash.store.errors import StorageError
from hcvdash.store.migrations import own_tables
from hcvdash.store.schema import studies


def back_up(database: Database, path: Path) -> int:
    """Write everything as it is at one moment, while the server runs on. Gives the number of studies."""
    if path.exists():
        raise InputError(f"{path} exists already. A backup never overwrites a file.")
    if database.is_sqlite and not Path(str(database.url.database)).is_file():
        raise InputError(f"There is no database at {database.url.database}. Check HCVDASH_HOME.")
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        draft = Path(folder, "backup.sqlite")
        try:
            with closing(Database(sqlite_url(draft))) as target:
                count = _copy(database, target)
        except StorageError as error:
            problem = f"There is no room for {path}." if error.problem == DISK_FULL else error.problem
            raise InputError(f"No backup was made. {problem}") from None
        with closing(sqlite3.connect(draft)) as connection:
            connection.execute("PRAGMA journal_mode = DELETE")  # one file, which can be read where it cannot be written
        draft.chmod(0o600)
        os.replace(draft, path)
    return count


def restore_backup(database: Database, path: Path) -> int:
    """Fill an empty database from a backup of this release or an earlier one. Gives the number of studies."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "backup.sqlite")  # opening it brings it up to date, and the backup must stay as it is
        try:
            with closing(sqlite3.connect(read_only_uri(path.absolute()), uri=True)) as original:
                original.execute("SELECT 1 FROM study_versions")
                if original.execute("PRAGMA integrity_check").fetchone() != ("ok",):
                    raise InputError(f"{path} is damaged.")
                original.execute("VACUUM INTO ?", [str(copy)])
        except sqlite3.Error as error:
            raise InputError(f"{path} cannot be read as a backup of hcvdash: {error}.") from None
        try:
            with closing(Database(sqlite_url(copy))) as source:
                return _copy(source, database)
        except StorageError as error:
            raise InputError(f"Nothing was restored. {error.problem}") from None


def read_only_uri(path: PurePath) -> str:
    """SQLite refuses a host in a URI, so a Windows share goes into the path."""
    return f"file:///{quote(path.as_posix().removeprefix('/'), safe='/:')}?mode=ro"


def _copy(source: Database, target: Database) -> int:
    with source.reading() as reading, target.writing() as writing:
        if held := _count(writing):
            raise InputError(
                f"The database is not empty (saved studies: {held}), and a restore never overwrites. "
                "Point HCVDASH_HOME or HCVDASH_DATABASE_URL at an empty one."
            )
        originals = _tables(reading)
        for name, table in _tables(writing).items():
            for rows in reading.execute(select(originals[name])).mappings().partitions(500):
                writing.execute(insert(table), [dict(row) for row in rows])
            if not target.is_sqlite and (serial := table.autoincrement_column) is not None:
                writing.execute(select(func.setval(func.pg_get_serial_sequence(name, serial.name), func.max(serial))))
        return _count(writing)


def _tables(connection: Connection) -> dict[str, Table]:
    """Ours, each after those that it refers to. The database may hold other programs' tables too."""
    found = MetaData()
    found.reflect(connection, only=sorted(own_tables()))
    return {table.name: table for table in found.sorted_tables}


def _count(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(studies)).scalar_one()
