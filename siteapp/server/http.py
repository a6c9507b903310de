"""The web server: cheroot, with HTTPS and plain HTTP on one port."""

import errno
import os
import socket
import ssl
import sys
from collections.abc import Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from cheroot import wsgi
from cheroot.makefile import MakeFile
from cheroot.server import HTTPConnection

from siteapp.store.site import SiteError

MAX_UPLOAD_BYTES = 100_000_000

THREADS = 40  # 30 tablets sending at once, and the office
_TLS_HANDSHAKE = b"\x16"
_BIND_REMEDIES = {
    errno.EADDRINUSE: "is in use. Is siteapp already running? Stop it, or choose another --port",
    errno.EACCES: "is not open to this user. Choose a --port above 1023",
    errno.EADDRNOTAVAIL: "cannot be used: that is not an address of this machine",
}


class _Connection(HTTPConnection):
    """Shakes hands without waiting. cheroot's own TLS waits in the one thread that accepts every client."""

    server: "Server"
    _greeted = False

    def communicate(self) -> bool:
        """True hands the connection back to the selector, until the client sends more."""
        if not self._greeted:
            try:
                self._greet()
            except (BlockingIOError, ssl.SSLWantReadError):
                return True
            except OSError:  # such as a tablet that does not trust the CA yet
                return False
            if isinstance(self.socket, ssl.SSLSocket) and not self.socket.pending():
                return True
        return bool(super().communicate())  # type: ignore[no-untyped-call]

    def _greet(self) -> None:
        self.socket.setblocking(False)
        if not isinstance(self.socket, ssl.SSLSocket):
            first, context = self.socket.recv(1, socket.MSG_PEEK), self.server.context
            if first == _TLS_HANDSHAKE and context:
                self.socket = context.wrap_socket(
                    self.socket, server_side=True, do_handshake_on_connect=False
                )
                self.rfile, self.wfile = MakeFile(self.socket, "rb"), MakeFile(self.socket, "wb")
                self.ssl_env = {"wsgi.url_scheme": "https"}
            elif first == _TLS_HANDSHAKE:
                raise ConnectionAbortedError
        if isinstance(self.socket, ssl.SSLSocket):
            self.socket.do_handshake()
        self.socket.settimeout(self.server.timeout)
        self._greeted = True


class Server(wsgi.Server):
    """Set `context` to speak HTTPS too. It may be replaced while serving."""

    ConnectionClass = _Connection
    context: ssl.SSLContext | None = None
    keep_alive_conn_limit = 120
    max_request_header_size = 100_000
    # The app refuses with a better message, but cheroot reads whatever body the app has left unread.
    max_request_body_size = 2 * MAX_UPLOAD_BYTES

    def __init__(self, app: WSGIApplication, host: str, port: int) -> None:
        def whole_bodies_only(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            # Werkzeug takes this key, even when false, as leave to accept a body that was cut off.
            if not environ["wsgi.input_terminated"]:
                del environ["wsgi.input_terminated"]
            return app(environ, start_response)

        super().__init__(
            (host, port), whole_bodies_only, THREADS, "siteapp", request_queue_size=512, timeout=30
        )
        self.expiration_interval = 0.2

    @property
    def port(self) -> int:
        return int(self.bind_addr[1])

    @staticmethod
    def bind_socket(socket_: socket.socket, bind_addr: Any) -> socket.socket:
        if os.name == "posix":  # also for port 0, so that a restart can take the same port at once
            socket_.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            socket_.bind(bind_addr)
        except OSError as error:
            socket_.close()
            remedy = _BIND_REMEDIES.get(error.errno or 0, f"cannot be used: {error.strerror}")
            raise SiteError(f"Port {bind_addr[1]} on {bind_addr[0]} {remedy}.") from error
        return socket_

    def error_log(self, msg: str = "", level: int = 20, traceback: bool = False) -> None:
        # Tablets walk out of range all day.
        if not isinstance(sys.exception(), ConnectionError | TimeoutError | ssl.SSLError):
            super().error_log(msg, level, traceback)
