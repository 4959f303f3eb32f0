"""Inputs past each limit: a name, words of the refusal, and a maker of the text."""

POSE = '{"x":1,"y":2,"angle":30}'


def with_x(number):
    return f'{{"poses": [{{"x": {number}, "y": 2, "angle": 30}}]}}'


OVERSIZE = {
    "file size": ("20 MB", lambda: " " * 20_000_001),
    "TOML size": ("2 MB", lambda: "poses = [" + "[1, 2, 30]," * 200_000 + "]"),
    "JSON poses": ("100,000", lambda: '{"poses": [' + ",".join([POSE] * 100_001) + "]}"),
    "JSON values": ("1,000,000 values", lambda: "[" + "1.5," * 4_000_000 + "1]"),
    "JSON lists": ("1,000,000 values", lambda: "[" + "[]," * 6_000_000 + "1]"),
    "table rows": ("100,000 rows", lambda: "x,y,angle\n" + "1.5,2.5,30\n" * 100_001),
    "table lines": ("250,000 lines", lambda: "1,2,30" + "\n" * 19_000_000),
    "table columns": ("200 columns", lambda: "1," * 5000 + "1"),
    "table cells": ("cells", lambda: ("1 " * 150 + "\n") * 60_000),
    "line length": ("20,000 characters", lambda: "x" * 19_000_000),
    "JSON nesting": ("40 deep", lambda: "[" * 100_000),
    "JSON tables": ("40 deep", lambda: '{"a":' * 100_000),
    "TOML nesting": ("40 deep", lambda: "a = " + "[" * 100_000),
    "TOML keys": ("40 deep", lambda: "a." * 100_000 + "a = 1"),
    "TOML quoted keys": ("40 deep", lambda: "b = 1\n" + '"a".' * 100_000 + "a = 1"),
    "open string": ("not valid JSON", lambda: "[" + "[]," * 50 + '"' + '\\"' * 5_000_000),
    "JSON integer": ("1000 digits", lambda: with_x("9" * 10_000_000)),
    "TOML integer": ("1000 digits", lambda: "a = " + "9" * 1_000_000),
    "TOML hexadecimal": ("1000 digits", lambda: "title = 0x" + "f" * 1_000_000),
    "digits": ("1000 digits", lambda: with_x("0." + "3" * 1001)),
    "many digits": ("characters", lambda: with_x("0." + "3" * 10_000_000)),
    "exponent": ("exponent", lambda: with_x("1e999999999")),
    "long exponent": ("exponent", lambda: with_x("1e" + "9" * 100)),
    "exponent in a table": ("exponent", lambda: "1e-999999999,2,30"),
    "power": ("too large", lambda: with_x('"9**9**9"')),
    "nested powers": ("too large", lambda: with_x('"(pi^1000)^1000"')),
    "exponential": ("too large", lambda: with_x('"exp(exp(exp(10)))"')),
    "brackets": ("40 deep", lambda: with_x('"' + "(" * 100 + '"')),
    "signs": ("40 deep", lambda: with_x('"' + "-" * 100 + '1"')),
    "terms": ("400 terms", lambda: with_x('"' + "1+" * 300 + '1"')),
    "expression length": ("5,000 characters", lambda: with_x('"' + "(" * 100_000 + '"')),
}
