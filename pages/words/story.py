"""The story's steps: each has one idea, a few words and one slider."""

from typing import NamedTuple


class Step(NamedTuple):
    name: str
    question: str
    text: str
    slider: str


STEPS = [
    Step(
        "Two samples",
        "Which line would you trust?",
        "You tested 10 of your own students, the large points, and found the results of 200 from "
        "another school. That school may differ, which is called **bias**. We count it in "
        "*standard errors*: one is how far a line through 10 students usually misses.",
        "bias",
    ),
    Step(
        "Again",
        "What if you did the study again?",
        "Ten new students give a new line each time, and that scatter is called **variance**. The "
        "other school's lines hardly scatter, but repeating the study cannot mend a bias.",
        "repeats",
    ),
    Step(
        "Blend",
        "What if you blend the two lines?",
        "Take a weighted average of them: a weight of 1 is your own line, and 0 is theirs. As you "
        "lower it, the fan takes on their line's steadiness, and also any bias that it has.",
        "weight",
    ),
    Step(
        "Best weight",
        "Which weight is best?",
        "Score each fan by its mean squared distance from the truth, and plot that against the "
        "weight. The lowest point is the best trade of variance for bias.",
        "weight",
    ),
    Step(
        "Your turn",
        "Can you pick the weight without knowing the bias?",
        "In real life the truth is hidden, and your only clue is the gap between the two lines. "
        "Play against never borrowing, *pooling* all the points alike, and the *plug-in rule*, "
        "which takes that gap for the bias.",
        "weight",
    ),
    Step(
        "Real wages",
        "Does it work on real data?",
        "Each repeat draws 15 US workers from 1985, and borrows from 550 of 1978, whose wages are "
        "raised by inflation. The line through all 534 workers of 1985 stands for the truth.",
        "weight",
    ),
]
GAME = 5  # the step at which the student plays
FIRST_GUESS = 0.5
MOVES = {"reveal": "Reveal the truth", "deal": "Next case", "again": "Play again"}
