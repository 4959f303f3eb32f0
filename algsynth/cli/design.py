"""`algsynth design`."""

import argparse
import threading
import webbrowser

from algsynth.cli.source import add_task_arguments, read_task
from algsynth.errors import DONE, InputError


def configure(parser: argparse.ArgumentParser) -> None:
    add_task_arguments(parser)
    parser.add_argument(
        "--port", type=int, default=0, metavar="N", help="the port on 127.0.0.1; by default any"
    )
    parser.add_argument("--no-open", action="store_true", help="do not open a browser")


def run(options: argparse.Namespace) -> int:
    from algsynth.designer import server, tasks

    if not 0 <= options.port <= 65535:
        raise InputError("--port: it must be from 0 to 65535")
    is_given = options.task is not None or options.example is not None
    start = tasks.for_editing(read_task(options) if is_given else tasks.first_task())
    with server.listening(options.port) as listener:
        address = f"http://{server.LOOPBACK}:{listener.getsockname()[1]}/"
        print(address, "The designer is at that address. Ctrl+C stops it.", sep="\n", flush=True)
        if not options.no_open:
            # A browser that runs in the terminal does not return until it is closed.
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.serve(listener, start)
    return DONE
