"""Runs `algsynth design` as a user would, and talks to it. The benchmark uses this too."""

import json
import signal
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from typing import NamedTuple
from urllib.parse import urlsplit

JSON = {"Content-Type": "application/json"}


class Server(NamedTuple):
    address: str
    process: subprocess.Popen

    @property
    def port(self):
        return urlsplit(self.address).port

    def connect(self):
        return HTTPConnection("127.0.0.1", self.port, timeout=120)

    def fetch(self, path, body=None, headers=JSON):
        """The response, with its `body` read."""
        connection = self.connect()
        try:
            connection.request("GET" if body is None else "POST", path, body, headers)
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def ask(self, job, **request):
        response = self.fetch(f"/api/{job}", json.dumps(request))
        assert response.status == 200, response.body
        return json.loads(response.body)


@contextmanager
def designer(*arguments):
    command = [sys.executable, "-m", "algsynth", "design", "--no-open", *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Server(process.stdout.readline().strip(), process)
        finally:
            process.send_signal(signal.SIGINT)
            try:
                process.wait(60)
            finally:
                process.kill()
