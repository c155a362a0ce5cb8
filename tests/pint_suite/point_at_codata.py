"""A pytest plugin that makes every default registry of Pint's own tests one of ours."""

import pint

import pint_codata

Stock = pint.UnitRegistry


class Pointing(type(Stock)):
    def __call__(cls, filename="", *given, **options):
        if filename != "" or given:
            return Stock(filename, *given, **options)
        return pint_codata.CodataRegistry(2022, **options)

    def __instancecheck__(cls, instance):
        return isinstance(instance, Stock)


pint.UnitRegistry = Pointing("UnitRegistry", (Stock,), {})
