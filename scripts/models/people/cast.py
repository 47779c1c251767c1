"""Who lives in the valley, and what each wears. Colours are linear albedos."""

from dataclasses import dataclass
from typing import Literal

from kit.materials import Colour

MODELLED_HEIGHT = 1.76

DENIM: Colour = (0.024, 0.038, 0.065)
CHARCOAL: Colour = (0.024, 0.025, 0.027)


@dataclass(frozen=True)
class Person:
    name: str
    height: float
    skin: Colour
    hair: Colour
    coat: Literal["parka", "quilted", "oilskin", "bib", "uniform"]
    coat_colour: Colour
    trousers: Colour
    hat: Literal["knitted", "peaked"] | None = None
    hat_colour: Colour = CHARCOAL
    iris: Colour = (0.04, 0.022, 0.012)
    girth: float = 1
    is_woman: bool = False
    has_rubber_boots: bool = True
    has_cold_hands: bool = False  # And so keeps them in the pockets, while standing.
    beard: float = 0  # From shaven to full.
    age: float = 0.3  # From smooth to deeply lined.

    @property
    def scale(self) -> float:
        return self.height / MODELLED_HEIGHT

    @property
    def seed(self) -> int:
        return sum(self.name.encode())


CAST = (
    Person(
        "deckhand",
        1.82,
        skin=(0.39, 0.21, 0.14),
        hair=(0.075, 0.036, 0.016),
        coat="bib",
        coat_colour=(0.03, 0.042, 0.068),
        trousers=(0.27, 0.075, 0.022),
        hat="knitted",
        hat_colour=(0.07, 0.085, 0.06),
        iris=(0.06, 0.09, 0.11),
        beard=1,
    ),
    Person(
        "skipper",
        1.75,
        skin=(0.38, 0.19, 0.135),
        hair=(0.24, 0.225, 0.2),
        coat="oilskin",
        coat_colour=(0.26, 0.165, 0.035),
        trousers=CHARCOAL,
        hat="knitted",
        hat_colour=(0.02, 0.028, 0.055),
        iris=(0.06, 0.09, 0.11),
        girth=1.13,
        beard=1,
        has_cold_hands=True,
        age=1,
    ),
    Person(
        "teacher",
        1.68,
        skin=(0.43, 0.25, 0.175),
        hair=(0.055, 0.027, 0.013),
        coat="parka",
        coat_colour=(0.12, 0.027, 0.025),
        trousers=DENIM,
        hat="knitted",
        hat_colour=(0.34, 0.3, 0.24),
        girth=0.95,
        has_cold_hands=True,
        is_woman=True,
        age=0.1,
    ),
    Person(
        "elder",
        1.59,
        skin=(0.28, 0.15, 0.09),
        hair=(0.09, 0.085, 0.08),
        coat="parka",
        coat_colour=(0.028, 0.07, 0.09),
        trousers=CHARCOAL,
        girth=1.1,
        is_woman=True,
        has_rubber_boots=False,
        age=0.9,
    ),
    Person(
        "mechanic",
        1.77,
        skin=(0.29, 0.16, 0.095),
        hair=(0.014, 0.012, 0.011),
        coat="quilted",
        coat_colour=(0.042, 0.058, 0.032),
        trousers=(0.11, 0.065, 0.033),
        girth=0.98,
        has_rubber_boots=False,
        has_cold_hands=True,
        beard=0.2,
        age=0.1,
    ),
    Person(
        "driver",
        1.76,
        skin=(0.37, 0.205, 0.14),
        hair=(0.06, 0.048, 0.038),
        coat="uniform",
        coat_colour=(0.016, 0.021, 0.04),
        trousers=(0.016, 0.019, 0.032),
        hat="peaked",
        hat_colour=(0.02, 0.028, 0.055),
        girth=1.03,
        has_rubber_boots=False,
        beard=0.35,
        age=0.6,
    ),
)
