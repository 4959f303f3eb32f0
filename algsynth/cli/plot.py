"""`algsynth plot`."""

import argparse
from pathlib import Path

from algsynth.cli.job import add_job_arguments, run_job
from algsynth.errors import DONE, InputError, UndecidedError
from algsynth.formats.output import write_file
from algsynth.model.result import Result

_FORMATS = ("svg", "png", "pdf", "gif")


def configure(parser: argparse.ArgumentParser) -> None:
    add_job_arguments(parser)
    parser.add_argument(
        "-o", "--output", required=True, metavar="FILE", help=".svg, .png, .pdf, or .gif to animate"
    )
    parser.add_argument(
        "--mechanism", type=int, metavar="N", help="show only the Nth best mechanism (GIF: 1)"
    )


def run(options: argparse.Namespace) -> int:
    file_format = picture_format(options.output)
    write_picture(run_job(options), options.output, file_format, options.mechanism)
    return DONE


def picture_format(name: str) -> str:
    file_format = Path(name).suffix.lower().lstrip(".")
    if file_format not in _FORMATS:
        raise InputError(f"{name}: the name must end in .svg, .png, .pdf or .gif")
    return file_format


def write_picture(result: Result, name: str, file_format: str, number: int | None = None) -> None:
    if result.status == "undecided":
        raise UndecidedError(result.reason)

    from algsynth.reports.figures import animation, canvas

    if file_format != "gif" and number is None:
        content = canvas.render(result.figure(), file_format)
    else:
        scenes = result.scenes()
        number = 1 if number is None else number
        if not scenes:
            raise InputError("the result has no mechanism to move; plot it as .svg, .png or .pdf")
        if not 1 <= number <= len(scenes):
            raise InputError(f"--mechanism: choose a number from 1 to {len(scenes)}")
        scene = scenes[number - 1]
        if file_format == "gif":
            content = animation.gif(scene, result.task.title)
        else:
            content = canvas.render(canvas.scene_figure([scene], result.task.title), file_format)
    write_file(name, content)
