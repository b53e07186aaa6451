import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ifsviewer.gui.panels.analysis.dimension import DimensionSection
from ifsviewer.gui.panels.analysis.figures import DiscSection, MomentSection
from ifsviewer.gui.panels.analysis.integrals import ExpectationSection, RegionSection
from ifsviewer.gui.panels.analysis.moment_tables import BoundSection, ComplexMomentSection
from ifsviewer.gui.panels.analysis.panel import QUESTIONS
from ifsviewer.gui.panels.analysis.places import AddressSection
from ifsviewer.gui.panels.registry import ANALYSIS


def ask(app, question):
    panel = app.panel(ANALYSIS)
    panel.question.setCurrentIndex(list(QUESTIONS).index(question))
    return panel, panel.section


def marked(app):
    return (abs(app.pixels(1).astype(int) - (255, 122, 184)).max(axis=2) < 40).sum()


def test_an_expected_value_follows_the_document_and_is_exported(app, answers, tmp_path):
    panel, section = ask(app, ExpectationSection)
    section.formula.setFocus()
    section.formula.selectAll()
    QTest.keyClicks(section.formula, "y^2\r")
    app.until(lambda: len(section.table) == 3 and section.table[1][1] > 40)
    assert dict(section.facts.rows)["Proved"].startswith("44.2886608")
    app.open("drakopoulos-triangle")
    app.until(lambda: len(section.table) == 3)
    panel.copy.click()
    assert float(QApplication.clipboard().text().splitlines()[1].split("\t")[1]) == pytest.approx(
        0.1826
    )
    answers.append(tmp_path / "mean.csv")
    panel.export.click()
    app.until((tmp_path / "mean.csv").exists)


def test_moments_mark_the_pictures_only_while_shown(app):
    _, section = ask(app, MomentSection)
    app.until(lambda: section.table)
    assert section.marks.point == pytest.approx((0.79683322, 6.1675792))
    assert marked(app) > 200
    app.keys("Ctrl+2")
    app.settle()
    assert marked(app) == 0


def test_a_dragged_region_is_measured(app):
    app.open("sierpinski-carpet")
    _, section = ask(app, RegionSection)
    app.drag(app.at(-0.02, -0.02), app.at(0.5, 0.5))
    app.until(lambda: len(section.table) > 4)
    (_, _, lower, upper, *_), (_, share, _, _, error, _) = section.table[1:3]
    assert lower - 2 * error <= share <= upper + 2 * error
    assert lower == pytest.approx(0.25, abs=0.01)


def test_a_click_gives_an_address(app):
    _, section = ask(app, AddressSection)
    app.click(app.at(2.6, 9.95))
    app.until(lambda: section.table)
    assert section.code.text().startswith("2" * 12)
    assert marked(app) > 500


@pytest.mark.parametrize(
    ("question", "preset", "words"),
    [(DimensionSection, "koch-curve", "1.261860"), (DiscSection, "wang-liu-1a", "not met")],
)
def test_figures(app, question, preset, words):
    app.open(preset)
    _, section = ask(app, question)
    app.until(lambda: words in str(section.facts.rows))


def test_dimension_leads_with_one_answer_and_folds_the_rest(app):
    app.open("koch-curve")
    _, section = ask(app, DimensionSection)
    app.until(lambda: "Hausdorff dimension is 1.2618595" in section.headline.text())
    assert not section.plot.isVisible()
    section.details.click()
    assert section.plot.isVisible()


def test_the_further_tables_of_moments_and_the_parts_by_state(app):
    app.open("centore-vrscay-polynomial")
    for question in (BoundSection, ComplexMomentSection):
        _, section = ask(app, question)
        app.until(lambda section=section: section.table)
        mean = next(row[1] for row in section.table if row[0] in ("x (missing)", "z"))
        assert mean == pytest.approx(0.438011, abs=1e-4)
    _, section = ask(app, ExpectationSection)
    section.by_state.click()
    app.until(lambda: len(section.table) == 5)
    assert section.table[4][1] - section.table[3][1] == pytest.approx(1 / 3, abs=1e-5)


def test_a_cancelled_integral_no_longer_says_that_it_is_refining(app):
    _, section = ask(app, ExpectationSection)
    section.formula.setText("abs(sin(40*x*y))")
    section.accuracy.setCurrentIndex(section.accuracy.count() - 1)
    section.task.result.connect(section.task.runner.stop)
    section.task.start()
    app.until(lambda: not section.task.runner.busy)
    assert section.note.text().startswith("Stopped")
