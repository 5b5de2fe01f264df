"""A private MariaDB server: Debian's, unpacked in the workshop, with its data in a
temporary folder. It listens on loopback, for one account with a random password."""

import getpass
import hashlib
import json
import os
import re
import secrets
import socket
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from ..engine import WORKSHOP, Failure, install

# The programs of mariadb-server, without the service that it would start.
PACKAGE = "mariadb-server-core"
HOST = "127.0.0.1"
ACCOUNT = "judge"
DATABASE = "test"
SECONDS_TO_START = 60
SECONDS_TO_ANSWER = 20

# Errors of the client, for a server that has gone or does not answer.
LOST = (2006, 2013)


def output(
    command: Sequence[str | Path], folder: Path, given: str = "", **variables: str
) -> str:
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, "LC_ALL": "C", **variables},
        input=given,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
    if done.returncode != 0:
        raise Failure(f"{command[0]} failed:\n{done.stderr}")
    return done.stdout


def unpacked() -> Path:
    """The `usr` folder of the package and of those it needs that the system lacks."""
    root = WORKSHOP / PACKAGE
    if not root.is_dir():
        WORKSHOP.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=WORKSHOP) as name:
            folder = Path(name)
            simulate = ["apt-get", "install", "--simulate", "--no-install-recommends"]
            plan = output([*simulate, PACKAGE], folder)
            missing = re.findall(r"^Inst (\S+)", plan, re.MULTILINE)
            output(["apt-get", "download", *{PACKAGE, *missing}], folder)
            for archive in folder.glob("*.deb"):
                output(["dpkg-deb", "--extract", archive, "root"], folder)
            (folder / "root").rename(root)
    return root / "usr"


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


class Server:
    def __init__(self, folder: Path) -> None:
        self.driver = install("PyMySQL==1.1.1", "pymysql")
        self.folder = folder
        self.password = secrets.token_hex(16)
        self.process: subprocess.Popen[bytes] | None = None
        usr = unpacked()
        self.libraries = os.pathsep.join(map(str, usr.glob("lib/*-linux-*")))
        self.command: list[str | Path] = [
            usr / "sbin" / "mariadbd",
            "--no-defaults",
            f"--basedir={usr}",
            f"--datadir={folder}",
            f"--tmpdir={folder}",
            f"--secure-file-priv={folder}",
            f"--user={getpass.getuser()}",
            "--skip-innodb",
            "--default-storage-engine=MyISAM",
        ]
        script = self.first_script(usr)
        bootstrap = [*self.command, "--bootstrap"]
        output(bootstrap, folder, script, LD_LIBRARY_PATH=self.libraries)

    def first_script(self, usr: Path) -> str:
        tables = next(usr.glob("share/*/*_system_tables.sql")).read_text("utf-8")
        digest = hashlib.sha1(hashlib.sha1(self.password.encode()).digest())
        rights = {
            "access": 2**64 - 1,
            "plugin": "mysql_native_password",
            "authentication_string": f"*{digest.hexdigest().upper()}",
        }
        return (
            f"CREATE DATABASE {DATABASE};\nCREATE DATABASE mysql;\nUSE mysql;\n{tables}\n"
            f"INSERT INTO global_priv VALUES "
            f"('{HOST}', '{ACCOUNT}', '{json.dumps(rights)}');\n"
        )

    def start(self) -> None:
        port = free_port()
        log = self.folder / "log"
        flags = [
            f"--bind-address={HOST}",
            f"--port={port}",
            f"--socket={self.folder / 'socket'}",
            f"--log-error={log}",
            "--skip-name-resolve",
            "--max-statement-time=2",
        ]
        self.process = subprocess.Popen(
            [*self.command, *flags],
            env={**os.environ, "LD_LIBRARY_PATH": self.libraries},
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        deadline = time.monotonic() + SECONDS_TO_START
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                self.connection = self.driver.connect(
                    host=HOST,
                    port=port,
                    user=ACCOUNT,
                    password=self.password,
                    database=DATABASE,
                    read_timeout=SECONDS_TO_ANSWER,
                )
                return
            except self.driver.OperationalError:
                time.sleep(0.1)
        said = log.read_text("utf-8", errors="replace") if log.exists() else ""
        raise Failure(f"MariaDB did not start:\n{said}")

    def stop(self) -> None:
        if self.process is not None:
            self.process.kill()
            self.process.wait()

    def version(self) -> str:
        with self.connection.cursor() as cursor:
            cursor.execute("SELECT VERSION()")
            return str(cursor.fetchone()[0]).partition("-")[0]

    def prepare(self, statement: str) -> tuple[int, str]:
        """The number and the text of the error, or 0 if there is none."""
        try:
            self.connection.query(f"PREPARE s FROM {self.connection.escape(statement)}")
        except self.driver.Error as error:
            if error.args[0] in LOST:
                self.stop()
                self.start()
            return int(error.args[0]), str(error.args[-1])
        return 0, ""
