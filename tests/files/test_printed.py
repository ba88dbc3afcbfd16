"""Tables of coefficients, as papers and programs print them."""

import io
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core import InputError, Published, TableFile

PRINTED = Path(__file__).parents[1] / "data" / "printed"
COEF, SE = {"Age": 0.25, "Stage 2": -1.5}, {"Age": 0.05, "Stage 2": 0.5}
LAYOUTS = {
    "a column": "Term Estimate SE\nAge 0.25 0.05\nStage 2 -1.5 0.5\nN = 1,200",
    "brackets beside": "Age 0.25*** (0.05)\nStage 2 \u22121.5** (0.5)\nObservations 1200",
    "brackets below": "  (1)\nAge  0.25***\n  (0.05)\nStage 2  \u2212 1.5**\n  (0.5)\n\nN  1200\n"
    "R-squared 0.31\nStandard errors in parentheses\n* p<0.1, ** p<0.05",
    "t below": "Age 0.25***\n(5.00)\nStage 2 -1.5**\n(-3.00)\nN 1200\nt statistics in parentheses",
    "intervals": "Table 2 (n = 1200)\nVariable\tβ (95% CI)\tP value\n"
    "Age\t0.25 (0.152\u20130.348)\t<0.001\nStage 2\t\u20131.5 (\u20132.48 to \u20130.52)\t.003",
    "no header": "Age 0.25 (0.152, 0.348) p<0.001\nStage 2 -1.5 (-2.48, -0.52) 0.003\nN 1200",
    "SAS": "Parameter DF Estimate Standard Error Wald Chi-Square Pr > ChiSq\n"
    "Age 1 0.25 0.05 25.0 <.0001\nStage 2 1 -1.5 0.5 9.0 0.003\nNumber of Observations 1200",
    "bare intervals": "Age 0.25 0.152 0.348\nStage 2 -1.5 -2.48 -0.52\nN 1200",
    "square brackets": "Age\t0.25\t[0.152, 0.348]\nStage 2\t-1.5\t[-2.48, -0.52]\nNum.Obs.\t1200",
    "CSV below": 'Age,0.25***\n,(0.05)\nStage 2,-1.5**\n,(0.5)\nObservations,"1,200"',
    "broom": '"","term","estimate","std.error","statistic","p.value"\n"1","Age",0.25,0.05,5,1e-6\n'
    '"2","Stage 2",-1.5,0.5,-3,0.003\n"3","N",1200',
    "decimal commas": "Term;B;SE\nAge;0,25;0,05\nStage 2;-1,5;0,5\nN;1.200",
    "Markdown": "| Term | Coef. | S.E. |\n|---|---|---|\n| Age | 0.25 | 0.05 |\n"
    "| Stage 2 | -1.5 | 0.5 |\n| N | 1200 | |",
    "LaTeX": "Age & 0.25$^{***}$ \\\\\n & (0.05) \\\\\nStage 2 & $-$1.5$^{**}$ \\\\\n"
    " & (0.5) \\\\\nObservations & 1,200 \\\\",
    "SPSS": "\tB\tS.E.\tWald\tdf\tSig.\tExp(B)\nAge\t.250\t.050\t25.0\t1\t.000\t1.284\n"
    "Stage 2\t-1.500\t.500\t9.0\t1\t.003\t.223\nN\t1200",
    "a spaced N": "Age  0,25  (0,05)\nStage 2  -1,5  (0,5)\nObservations  1 200",
    "a rounded error": "coef std err t P>|t|\nAge 0.25 0.000 5.0 0.000\n"
    "Stage 2 -1.5 0.5 -3.0 0.003\nNo. Observations: 1200",
}
STATA = """. logistic low age i.race c.age#c.age smoke

Logistic regression                                     Number of obs =    189
                                                        LR chi2(5)    =  15.81
Log likelihood = -109.4311                              Pseudo R2     = 0.0674

------------------------------------------------------------------------------
         low | Odds ratio   Std. err.      z    P>|z|     [95% conf. interval]
-------------+----------------------------------------------------------------
         age |         .5        .05    -6.93   0.000     .4110076    .6082613
             |
        race |
      white  |          1  (base)
      black  |          2         .4     3.47   0.001     1.351418    2.959854
             |
 c.age#c.age |       1.01      .0101     1.00   0.320     .9903972    1.029991
             |
       smoke |          3         .9     3.66   0.000     1.666329    5.401094
       _cons |        .25       .125    -2.77   0.006     .0938294    .6661021
------------------------------------------------------------------------------
Note: _cons estimates baseline odds.
"""


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_model(layout):
    found = Published.read(LAYOUTS[layout])
    assert (found.coef, found.N) == (COEF, 1200)
    assert found.se == pytest.approx(SE)


def test_a_workbook_a_frame_and_another_encoding():
    frame = pd.DataFrame({"term": list(COEF), "coef": COEF.values(), "se": SE.values()})
    frame.to_excel(book := io.BytesIO(), index=False)
    for table in (
        book.getvalue(),
        frame,
        frame.set_index("term"),
        frame.to_csv(index=False).encode("utf-16"),
    ):
        found = Published.read(table)
        assert (found.coef, found.se) == (COEF, SE)


def test_a_ratios_own_standard_error_is_put_on_the_log_scale():
    """By the delta method, se(log r) = se(r)/r. No interval or statistic is there to use."""
    model = Published.read("term  Odds ratio  Std. err.\nage  4.00  0.80\ndose  0.25  0.10")
    assert model.coef == pytest.approx({"age": math.log(4), "dose": math.log(0.25)})
    assert model.se == pytest.approx({"age": 0.2, "dose": 0.4})


def test_statas_odds_ratios_with_their_categories():
    found = Published.read(STATA)
    ratios = {"age": 0.5, "race: white": 1, "race: black": 2, "c.age#c.age": 1.01, "smoke": 3}
    assert found.coef == pytest.approx(
        {k: math.log(v) for k, v in (ratios | {"_cons": 0.25}).items()}
    )
    assert list(found.se.values()) == pytest.approx([0.1, 0.2, 0.01, 0.3, 0.5], rel=1e-3)
    assert found.N == 189


def test_a_journals_headings_and_reference_rows():
    found = Published.read(
        "Table 3. Odds of relapse\nCharacteristic\tAdjusted OR (95% CI)\tp\nSmoker\n"
        "  No\t1.00 (ref)\n  Yes\t2.00 (1.00-4.00)\t0.05\nAge, years\t1.10 (1.05-1.15)\t<.001\n"
        "Stage\n  1\tReference\n  2\t4.00 (2.00, 8.00)\t0.01\nOR, odds ratio; CI, interval"
    )
    assert list(found.coef) == ["Smoker: No", "Smoker: Yes", "Age, years", "Stage: 1", "Stage: 2"]
    assert list(found.coef.values()) == pytest.approx(list(map(math.log, [1, 2, 1.1, 1, 4])))
    assert found.se["Smoker: Yes"] == pytest.approx(math.log(2) / 1.96)


@pytest.mark.parametrize(
    ("text", "coef"),
    [
        ("Coefficients:\n(Intercept)  educ\n  0.39  0.098", {"(Intercept)": 0.39, "educ": 0.098}),
        ("coef  std err\nI(dose ** 2)  0.2  0.1", {"I(dose ** 2)": 0.2}),
        ("Body mass * 0.2 (0.3)", {"Body mass": 0.2}),
        ("BMI 25-29 0.3 (0.1)\nincome 1234 (56.7)", {"BMI 25-29": 0.3, "income": 1234}),
        ("x NA NA NA NA\nage(30,40] 0.2 0.1 2.0 0.04 *", {"age(30,40]": 0.2}),
        ("Grade\t\n  I\t\u2014\t\u2014\n  II\t0.5\t0.1, 0.9", {"Grade: I": 0, "Grade: II": 0.5}),
    ],
)
def test_awkward_labels(text, coef):
    assert Published.read(text).coef == coef


def test_one_model_as_r_prints_it_in_three_ways():
    exact = pd.read_csv(PRINTED / "r_glm.csv", index_col=0)
    for name in ("r_glm.txt", "r_glm.csv", "r_ratios.txt"):
        found = Published.read(PRINTED / name)
        assert found.coef == pytest.approx(exact["Estimate"].to_dict(), abs=1e-4)
        assert found.se == pytest.approx(exact["Std. Error"].to_dict(), abs=1e-4)


@pytest.mark.parametrize(
    ("name", "terms"), [("r_glm.txt", 6), ("r_lm.txt", 10), ("statsmodels_poisson.txt", 8)]
)
def test_a_whole_printout_gives_its_terms_and_its_size(name, terms):
    found = Published.read(PRINTED / name)
    assert (len(found.coef), len(found.se), found.N) == (terms, terms, 1500)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("  (1)  (2)\nage 0.1 0.2\n", "several models"),
        ("age 0.1 0.2\n (0.01) (0.02)\n", "several models"),
        ("age 0.1 (0.01) 0.2 (0.02)\n", "several models"),
        (
            "x\tCrude OR (95% CI)\tAdjusted OR (95% CI)\nage\t1.1 (1.0-1.2)\t1.2 (1.1-1.3)",
            "several",
        ),
        ("age 0.1\nage 0.2\n", "more than one line"),
        ("Dear reader,\nno table here\n", "no coefficient"),
        ("age 0.1 (-0.3)\n", "no estimate with its standard error"),
        ("Age\t1\t0.25\t0.05\t5.0\nDose\t1\t0.30\t0.10\t3.0", "not clear.*“Age”"),
        ("age 0.25 0.05 5.0 0.001 0.30 0.10 3.0 0.003", "several models"),
        ("term B SE\nConstant 1.0 0.1\nN 90\nterm B SE\nConstant 2.0 0.1", "several models"),
        ("term OR\nage 1.5\ndose -0.3", "“dose”.*holds ratios"),
        ("term  OR  SE  z\nage  0.25  0.05  5.0", "“age”.*holds ratios"),
        ("age 0.05 (0.03)\ndose 1.200*** (19.05)", "“dose” has stars.*t statistics"),
        ("dose 0.05**\n (2.1)", "“dose” has stars"),
        ("age 0.01 (0.002)\nMarginal effects at the mean", "holds marginal effects"),
        ("    dy/dx  Std. err.\nage  0.01  0.002", "“dy/dx”.*holds marginal effects"),
        ("Predictive margins\nmale 0.3 (0.1)", "holds predictions"),
        ("Zero-inflation model coefficients\nage 0.3 (0.1)", "in two parts"),
        ("inflate_age 0.2 (0.1)\nage 0.3 (0.1)", "in two parts"),
        ("Univariable analysis\nage 0.2 (0.1)\ndose 0.3 (0.1)", "a model for each term"),
        ("y,x\n" + "1.5,2.5\n" * 3000, "rows of data"),
    ],
)
def test_what_cannot_be_one_model_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        Published.read(TableFile(text.encode(), name="paper.txt"))


def test_the_reader_can_overrule_the_table():
    assert Published.read("term OR\nage 2.0", ratios=False, N=50).coef == {"age": 2}
    assert Published.read("term log(OR)\nage 2.0").coef == {"age": 2}
    with pytest.raises(InputError, match="True or False"):
        Published.read("age 2.0", ratios="no")
    with pytest.raises(InputError, match="no ratio can be"):
        Published.read("age -2.0", ratios=True)


@pytest.mark.parametrize("path", sorted(PRINTED.glob("logit_*.txt")), ids=lambda path: path.stem)
def test_one_model_however_it_was_copied_from_r_or_statsmodels(path):
    """Each file is real output: from knitr, broom, xtable, a narrow console, or an export."""
    exact, found = pd.read_csv(PRINTED / "logit_csv.txt", index_col=0), Published.read(path)
    for own, column in ((found.coef, "Estimate"), (found.se, "Std. Error")):
        named = {term.replace("[T.", "").strip("]()"): value for term, value in own.items()}
        wanted = exact[column].rename(lambda term: term.strip("()")).to_dict()
        assert named == pytest.approx(wanted, rel=0.03, abs=5e-4)


@pytest.mark.parametrize(
    "text",
    [
        "   Parameter  Standard\nVariable DF Estimate Error t Value Pr > |t|\n\n"
        "Age 1 0.25000 0.05000 5.00 <.0001\nStage 1 -1.50000 0.50000 -3.00 0.003",
        "Term\tCases\tB\tSE\tWald\nAge\t7\t0.25\t0.05\t25.0\nStage\t9\t\u2013 1.5\t0.50\t9.0",
        "Age 0.25 0.05 5.0 0.000\nStage -1.5 0.50 -3.0 0.003",
        '="",="(1)"\n="Age",="0.25***"\n="",="(0.05)"\n="Stage",="-1.5**"\n="",="(0.5)"',
        "<tr><td>Age</td><td>0.25<sup>2</sup></td><td>(0.05)</td></tr>\n"
        "<tr><td>Stage</td><td>-1.5<sup>**</sup></td><td>(0.5)<sup>a,1</sup></td></tr>",
        "Model\t\tUnstandardized Coefficients\t\tStandardized Coefficients\tt\tSig.\n"
        "\t\tB\tStd. Error\tBeta\n\tAge\t.250\t.050\t.31\t5.000\t.000\n"
        "\tStage\t-1.5\t.5\t-.2\t-3.0\t.003",
        "\t\tB\tS.E.\tWald\tdf\tSig.\tExp(B)\nStep 1a\tAge\t.250\t.050\t25.0\t1\t.000\t1.284\n"
        "\tSite\t\t\t7.214\t2\t.027\n\tStage\t-1.500\t.500\t9.0\t1\t.003\t.223\n"
        "a. Variable(s) entered",
    ],
)
def test_columns_that_are_named_in_part_or_not_at_all(text):
    found = Published.read(text)
    assert (found.coef, found.se) == ({"Age": 0.25, "Stage": -1.5}, {"Age": 0.05, "Stage": 0.5})


@pytest.mark.parametrize("line", ["dose 1.5 0.50 -3.0", "dose 15.0 0.50 3.0", "dose 1.5 0.05 3.0"])
def test_a_line_that_contradicts_itself_is_refused(line):
    with pytest.raises(InputError, match=r"“dose” is read as 1.*does not agree"):
        Published.read(f"term estimate se t\nage 0.25 0.05 5.0\n{line}")


@pytest.mark.parametrize("seed", range(20))
def test_one_odd_line_never_changes_how_the_others_are_read(seed):
    """Beside a df of 1 and a p of 0, a line is rounded to nothing or has a typo."""
    rng, header = np.random.default_rng(seed), "\tB\tS.E.\tWald\tdf\tSig.\tExp(B)\n"
    coef = rng.uniform(0.02, 0.9, 3).round(3)
    se = (coef / rng.uniform(4, 9, 3)).round(3)
    text = header + "".join(
        f"x{at}\t{b}\t{e}\t{(b / e) ** 2:.3f}\t1\t.000\t{math.exp(b):.3f}\n"
        for at, (b, e) in enumerate(zip(coef, se))
    )
    found = Published.read(text + "odd\t.000\t.000\t206.951\t1\t.000\t1.000")
    assert (list(found.coef.values()), list(found.se.values())) == ([*coef, 0], [*se, 0])
    with pytest.raises(InputError, match="“odd”"):
        Published.read(text + "odd\t.500\t.010\t25.000\t1\t.000\t1.649")


def test_the_stars_of_a_ratio_are_about_its_logarithm():
    assert Published.read("term OR\nage 0.20*** (0.30)").coef == {"age": math.log(0.2)}
    with pytest.raises(InputError, match="has stars"):
        Published.read("term OR\nage 1.05*** (0.30)")
