"""Symbol names as identifiers that are legal, distinct and still recognisable."""

import re
import unicodedata
from collections.abc import Callable

Reserved = Callable[[str], object]


def identifier(text: str) -> str:
    """`text` in ASCII letters, digits and underscores: λ₁ gives lambda1, and u' gives u_prime."""
    spelled = "".join(map(_spelled, unicodedata.normalize("NFKD", text)))
    name = re.sub(r"[^A-Za-z0-9]+", "_", spelled).strip("_")
    return name if name[:1].isalpha() else f"x{name}"


def _spelled(character: str) -> str:
    if character in "'′":
        return "_prime"
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] == ["GREEK"]:
        return words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()
    return character


class Scope:
    """Hands out each identifier once. A reserved word gets an underscore, a repeat a number."""

    def __init__(self, reserved: Reserved) -> None:
        self._reserved = reserved
        self._taken: set[str] = set()

    def claim(self, text: str) -> str:
        stem = identifier(text)
        name, count = f"{stem}_" if self._reserved(stem) else stem, 1
        while name in self._taken:
            count += 1
            name = f"{stem}_{count}"
        self._taken.add(name)
        return name

    def claim_all(self, texts: list[str]) -> list[str]:
        """Texts that are identifiers already go first, so that a renamed one cannot take theirs."""
        order = sorted(range(len(texts)), key=lambda i: identifier(texts[i]) != texts[i])
        names = {i: self.claim(texts[i]) for i in order}
        return [names[i] for i in range(len(texts))]
