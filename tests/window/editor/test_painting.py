"""The brush and the fill."""

from window_driver import paused


def test_a_fast_drag_paints_what_a_slow_one_does():
    strokes = []
    for moves in (1, 100):
        driver = paused("life-oscillator")
        before, (x, y) = driver.model.simulation.cells(), driver.disc.rect.center
        driver.do("Edit")
        driver.drag((x - 250, y), (x + 250, y), moves=moves)
        strokes.append(driver.model.simulation.cells().keys() - before.keys())
    assert strokes[0] == strokes[1]
    assert len(strokes[0]) > 3


def test_fills_sizes_are_in_order_and_its_preview_goes_during_a_run():
    driver = paused("life-oscillator")
    driver.do("Edit", "Fill at random")
    driver.move(driver.disc.rect.center)
    editor = driver.panel("Edit").editor
    assert ("".join(editor.fill.options), editor.fill.option) == ("123456", "2")
    assert driver.model.appearance.sketch
    assert editor.preview.text
    driver.key("space")
    driver.frames(2)
    assert (driver.model.appearance.sketch, editor.preview.text) == ((), "")


def test_a_probe_is_put_on_a_scene_with_no_railway_and_stops_the_run():
    driver = paused("life-oscillator")
    run = driver.model.simulation.copy()
    before = run.cells()
    run.advance()
    born = min(run.cells().keys() - before.keys())
    driver.do("Edit", "Put on a probe")
    driver.click_cell(born)
    assert driver.model.scenario.configuration.probes == {"probe": born}
    driver.model.playback.run_to("probe")
    assert (driver.step, driver.message) == (1, "Step 1: passed the probe probe")
    driver.click_cell(born)
    assert not driver.model.scenario.configuration.probes
