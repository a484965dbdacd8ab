"""Serving the dashboard: with gunicorn, or with waitress on Windows, where gunicorn does not run."""

import signal
import socket
import sys
from collections.abc import Callable

from flask import Flask

from hcvdash.errors import InputError
from hcvdash.starting import for_good
from hcvdash.web.server.hosting import proxy
from hcvdash.web.server.hosting.guards import LOCAL_ONLY
from hcvdash.web.server.settings import Settings

THREADS = 8


def serve(host: str, port: int, workers: int, ready: Callable[[str], None]) -> None:
    """Serve until stopped. `ready` is told the address once the model is compiled."""
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    settings, numeric = Settings.read(), proxy.address(host)
    if settings.local_only and host != "localhost" and not (numeric and numeric.is_loopback):
        raise InputError(LOCAL_ONLY)
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        raise InputError(f"Cannot listen on {address}: {error.strerror}. Choose another --port or --host.") from None
    with for_good():
        from hcvdash.web.app import create_app

        server = create_app().server
    ready(settings.public_url or f"http://{address}")
    if sys.platform == "win32":
        import waitress

        waitress.serve(server, listen=address, threads=THREADS * workers, clear_untrusted_proxy_headers=False)
    else:
        _gunicorn(server, address, workers)


def _gunicorn(server: Flask, address: str, workers: int) -> None:
    from gunicorn.app.base import BaseApplication
    from gunicorn.arbiter import Arbiter

    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    settings = {
        "bind": address,
        "workers": workers,
        "threads": THREADS,
        "loglevel": "warning",
        "graceful_timeout": 3,
        "control_socket_disable": True,
        "post_worker_init": lambda _: signal.signal(signal.SIGHUP, signal.SIG_IGN),
    }

    class Master(Arbiter):
        def handle_hup(self) -> None:
            """The terminal was closed. To gunicorn itself, this signal means to reload."""
            if not under_nohup:
                self.handle_term()

    class Application(BaseApplication):
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Flask:
            return server

    Master(Application()).run()
