"""An input that a verdict waits for is asked for."""

from rfcomply.engine import evaluate
from support import device


def test_a_missing_input_is_a_question_and_no_test():
    result = evaluate(device({"frequency": "2437 MHz", "power": "20 dBm", "distance": "20 cm"}))
    assert ([question.key for question in result.questions], result.markets[0].owed) == (
        ["gain"],
        (),
    )
