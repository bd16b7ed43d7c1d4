"""The user's own title, and names for the curves."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from matplotlib.mathtext import MathTextParser


@dataclass
class Wording:
    title: str | None = None
    names: dict[str, str] = field(default_factory=dict)
    found: set[str] = field(default_factory=set)  # those of the names that some figure has

    def renamed(self, text: str) -> str:
        """Replaces whole words, so a new name for lll leaves sorted-lll as it is."""
        if not self.names:
            return text
        either = "|".join(map(re.escape, sorted(self.names, key=len, reverse=True)))
        pattern = re.compile(rf"(?<![\w.-])(?:{either})(?![\w.-])")
        self.found.update(pattern.findall(text))
        return pattern.sub(lambda old: self.names[old[0]], text)

    def bad_formula(self) -> str | None:
        for text in filter(has_formula, [self.title or "", *self.names.values()]):
            try:
                MathTextParser("path").parse(text)
            except ValueError:
                return text
        return None


def has_formula(text: str) -> bool:
    """By matplotlib's rule."""
    dollars = text.count("$") - text.count(r"\$")
    return dollars > 0 and dollars % 2 == 0


wording = Wording()
