"""A fitted adjustment: the numbers that go into its files, in both kinds of digits."""

from decimal import Decimal

from .algebra import is_power_law
from .covariance import fit_covariance
from .guard_digits import fit_values
from .listings import Coefficients
from .model import Model


class Solution:
    """Fits a model to its tables."""

    def __init__(self, model: Model, coefficients: Coefficients):
        self.model = model
        self.values = model.values(fit_values(model))
        self.covariance = fit_covariance(model, self.values, coefficients)

        formulas = [n for n, text in model.relations.items() if text and not is_power_law(text)]
        consistent = {name: self.values[name].number for name in (*model.adjusted, *formulas)}
        #: By kind of digits, the constants that a file gives as numbers and not as relations.
        self.numbers = {"consistent": consistent, "published": consistent | self._printed()}
        self.published_values = model.values(self.numbers["published"])

    def _printed(self) -> dict[str, Decimal]:
        by_row = {id(m.row): m for m in self.model.measurements if m.std_dev}
        return {
            name: by_row[id(row)].value
            for name in self.model.relations
            if id(row := self.model.row_of(name)) in by_row
        }
