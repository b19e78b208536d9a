"""Every slider of the book moves, on a phone with no network."""

from structopt.report.papers import PAPERS

PHONE = {"width": 390, "height": 800}
SLIDER = "article input[type=range]"


def picture(slider):
    """Return the source of the one picture that shows, which must fit the screen."""
    (image,) = slider.locator("xpath=ancestor::div[img][1]").locator("img:visible").all()
    box = image.bounding_box()
    assert image.evaluate("e => e.naturalWidth > 0") and box["x"] + box["width"] <= PHONE["width"]
    return image.get_attribute("src")


def assert_that_the_arrow_keys_show_another_picture_at_every_stop(slider):
    stops = slider.evaluate("e => e.max - e.min + 1")
    seen = [picture(slider)]
    for _ in range(stops - 1):
        slider.press("ArrowRight")
        seen.append(picture(slider))
    assert len(set(seen)) == stops > 1, slider
    slider.press("Home")
    assert picture(slider) == seen[0], slider


def assert_that_the_buttons_and_a_click_move_picture_and_caption(player):
    slider, text = player.get_by_role("slider"), player.locator("p:visible")
    first = picture(slider), text.inner_text()  # the only text, so the hint has gone
    player.get_by_role("button", name="Next step").click()
    assert picture(slider) != first[0] and text.inner_text() != first[1], player
    assert slider.get_attribute("aria-valuetext").startswith("2 of ")
    for _ in range(2):  # the second click meets the end
        player.get_by_role("button", name="Previous step").click()
        assert (picture(slider), text.inner_text()) == first
    slider.click()  # in its middle
    assert picture(slider) != first[0], player


def test_every_method_page_has_a_slider_and_every_slider_moves(chromium, site):
    pages = [p for p in site.glob("notebooks/*/*.html") if 'type="range"' in p.read_text("utf-8")]
    assert {page.parent.name for page in pages if page.stem == "method"} == set(PAPERS)
    phone = {"viewport": PHONE, "color_scheme": "dark", "reduced_motion": "reduce"}
    with chromium.new_context(offline=True, **phone) as context:
        tab = context.new_page()
        for page in pages:
            tab.goto(page.as_uri())
            sliders, players = tab.locator(SLIDER).all(), tab.locator(".so-player").all()
            assert len(sliders) == len(players) > 0, page
            for slider, player in zip(sliders, players, strict=True):
                assert_that_the_arrow_keys_show_another_picture_at_every_stop(slider)
                assert_that_the_buttons_and_a_click_move_picture_and_caption(player)
            assert tab.url == page.as_uri()  # the theme turns the page on an arrow key
