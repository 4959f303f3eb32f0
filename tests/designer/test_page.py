"""The page in a real browser. One tab serves every test, and each opens its own task."""

import json
import math
from pathlib import Path

import pytest
from PIL import Image

from algsynth import examples

ANKLE = examples.text("ankle")


@pytest.fixture(scope="module")
def tab(browser, server):
    """With its complaints, and all that it has asked for."""
    # Without motion there are no fades to paint, and a four-bar waits for Play.
    size = {"width": 1100, "height": 640}
    context = browser.new_context(viewport=size, has_touch=True, reduced_motion="reduce")
    page, complaints, requests = context.new_page(), [], []
    page.set_default_timeout(90_000)
    page.on("console", lambda m: m.type in ("error", "warning") and complaints.append(m.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("request", lambda request: requests.append(request.url))
    page.goto(server.address)
    yield page, complaints, requests
    context.close()


@pytest.fixture
def page(tab, server):
    page, complaints, requests = tab
    yield page
    assert complaints == []
    assert all(url.removeprefix("blob:").startswith(server.address) for url in requests)


def headline(page, *states):
    """Once the page has drawn the latest change, and the answer to it."""
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    page.wait_for_selector(",".join(f"[data-answer={s}]" for s in states or ("current", "settled")))
    return page.inner_text("#headline")


def paste(page, text):
    page.click("#open")
    page.fill("#pasted", text)
    page.click("#use")
    return headline(page)


def centres(page, selector):
    """Found and measured in one call, since a redraw in between would replace the elements."""
    script = """(selector) => [...document.querySelectorAll(selector)]
        .map((element) => element.getBoundingClientRect())
        .map((box) => [box.x + box.width / 2, box.y + box.height / 2])"""
    return list(map(tuple, page.evaluate(script, selector)))


def centre(page, key):
    selector = f'[data-key="{key}"] .reach'
    page.wait_for_selector(selector, state="attached")
    (place,) = centres(page, selector)
    return place


def value(page, label):
    headline(page)
    return page.input_value(f'[aria-label="{label}"]')


def typed(page, label, text):
    page.fill(f'[aria-label="{label}"]', text)
    page.keyboard.press("Enter")
    return headline(page)


def download(page, what):
    page.click("summary:text('Download')")
    with page.expect_download() as started:
        page.click(f"#save-{what}")
    return Path(started.value.path())


def saved(page):
    return json.loads(download(page, "task").read_text())


def test_a_drag_changes_the_count_and_solve_agrees_on_the_downloaded_task(page, cli):
    assert headline(page, "settled") == "Certified: exactly 4 real dyads."
    x, y = centre(page, "row-2")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 30, y + 90, steps=3)
    during = headline(page)
    page.mouse.up()
    assert during in ("Certified: exactly 2 real dyads.", "Certified: exactly 0 real dyads.")
    assert page.locator(".dyads .link").count() == int(during.split()[2])

    file = download(page, "task")
    pose = json.loads(file.read_text())["poses"][2]
    assert pose["y"] < -3 and all(round(pose[axis], 2) == pose[axis] for axis in "xy")
    status, printed, _ = cli("solve", file)
    assert status == 0 and during in printed.splitlines()
    headline(page, "settled")  # the full answer replaces the table, whose old rows lose their gaps
    rows = page.locator("details:has(summary:text-is('The dyads')) tbody tr").all_inner_texts()
    assert len(rows) == int(during.split()[2])
    assert all(" ".join(row.split()) in " ".join(printed.split()) for row in rows)

    page.click("#undo")
    assert value(page, "pose 3 x") == "-0.814" and "exactly 4" in headline(page)


def test_a_four_bar_moves_and_keeps_its_lengths(page):
    def links():
        shapes = page.eval_on_selector_all(
            "g.moving .link", "links => links.map(l => [...l.points].map(p => [p.x, p.y]))"
        )
        return shapes, [math.dist(*shape) for shape in shapes if len(shape) == 2]

    paste(page, ANKLE)
    headline(page, "settled")
    page.click(".card")
    assert page.inner_text(".card").startswith("Dyads 2+3")
    page.wait_for_selector("#player")
    before, lengths = links()
    page.click("#play")
    page.wait_for_function("() => document.getElementById('frame').valueAsNumber > 8")
    page.click("#play")
    after, kept = links()
    assert after != before and len(kept) == 2 and kept == pytest.approx(lengths, rel=1e-4)
    assert page.locator(".traces .whole").count() == 2 and page.inner_text("#angle").endswith("°")
    assert "ENTITIES" in download(page, "dxf").read_text()
    assert "Dyads 2+3" in page.inner_text("#toast")


def test_an_answer_to_an_earlier_task_is_never_current(page):
    paste(page, ANKLE)
    headline(page, "settled")
    held = []
    page.route("**/api/*", lambda route: held.append(route))
    page.fill('[aria-label="pose 1 x"]', "2.758")
    page.keyboard.press("Enter")
    headline(page, "stale")
    while len(held) < 2:
        page.wait_for_timeout(50)
    page.click('[aria-label="Remove pose 5"]')
    for route in held[:2]:
        answer = route.fetch()
        assert answer.json()["count"] == 4
        route.fulfill(response=answer)
    while len(held) < 4:
        page.wait_for_timeout(50)
    assert page.get_attribute("body", "data-answer") == "stale"
    assert "out of date" in page.inner_text("#progress")
    page.unroute("**/api/*")
    assert "infinitely many" in headline(page)


def test_a_click_on_a_burmester_curve_picks_a_dyad(page):
    paste(page, f"proposals = 0\n{examples.text('ankle-four-poses')}")
    headline(page, "settled")
    x, y = page.evaluate("""() => {
        const box = document.getElementById("canvas").getBoundingClientRect();
        const points = [...document.querySelectorAll(".curves .fixed")].flatMap(c => [...c.points]);
        const gap = (p) => Math.hypot(p.x - 0.8 * box.width, p.y - 0.5 * box.height);
        const { x, y } = points.sort((p, q) => gap(p) - gap(q))[0];
        return [box.x + x, box.y + y];
    }""")
    page.touchscreen.tap(x, y)
    page.wait_for_selector(".group:has-text('Side 1: fixed pivot on line')")
    headline(page)
    places = centres(page, ".dyads circle.joint")
    assert min(math.dist(place, (x, y)) for place in places) < 8


def test_keys_touch_and_tools_edit_the_task(page):
    paste(page, "proposals = 0\nposes = [[0, 0, 0], [2, 1, 25], [3, 3, 55]]")
    page.focus('[data-key="row-1"]')
    for key in ("Shift+ArrowRight", "l"):
        page.keyboard.press(key)
    assert (value(page, "pose 2 x"), value(page, "pose 2 angle")) == ("2.1", "26")

    x, y = centre(page, "row-0")
    touch = page.context.new_cdp_session(page)
    for phase, points in (("Start", [(x, y)]), ("Move", [(x, y + 40)]), ("End", [])):
        touches = [{"x": u, "y": v} for u, v in points]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{phase}", "touchPoints": touches})
    assert float(value(page, "pose 1 y")) < -0.3

    for tool, start in (("zone", (x, y + 40)), ("fixed_region", (x + 60, y))):
        page.click(f"button[data-tool={tool}]")
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(start[0] + 30, start[1] + 20)
        page.mouse.up()
    page.focus("#canvas")
    page.keyboard.press("p")
    page.keyboard.press("Enter")
    assert "Side 1 has 1 dyad" in (headline(page) and page.inner_text("#lead"))
    task = saved(page)
    (dx, dy, _), (left, low, right, high) = task["poses"][0]["within"], task["fixed_region"]
    assert [right - left, high - low] == pytest.approx([dx, dy], abs=0.021) and dx > dy > 0
    assert task["sides"][0]["constraints"][0]["type"] == "fixed_pivot_at"


def test_text_stays_text_and_what_has_no_control_is_kept(page, tmp_path):
    markup = '<img src=x onerror="console.error(1)">'
    task = examples.load("ankle-velocities").to_dict() | {"title": markup, "source": markup}
    paste(page, json.dumps(task))
    assert page.input_value("#title") == markup and markup in page.inner_text("#editor")
    assert "velocity" in page.inner_text(".kept")
    assert typed(page, "pose 1 x", "<b>1</b>").startswith("pose 1: x")
    assert typed(page, "pose 1 x", "sqrt(2)").startswith("Certified")
    assert page.locator("main img, main b").count() == 0

    Image.new("RGB", (40, 20), "red").save(tmp_path / "sketch.png")
    page.set_input_files("#picture-file", tmp_path / "sketch.png")
    page.wait_for_selector(".picture image")
    box = page.evaluate("document.querySelector('.picture image').getBoundingClientRect().toJSON()")
    assert box["width"] == pytest.approx(2 * box["height"])
    task["poses"][0]["x"] = "sqrt(2)"
    assert saved(page) == task
