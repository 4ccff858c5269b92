"""LaTeX for SymPy expressions, in the order and form in which a person would write them."""

from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter


class _Printer(LatexPrinter):
    def _print_Add(self, expr: Any, order: Any = None) -> str:
        """A sum opens with a positive term, and a 1 goes before a root or a logarithm."""
        terms = [_sign_first(term) for term in expr.as_ordered_terms(order)]
        if not expr.is_rational_function():
            terms.sort(key=lambda term: not term.is_Rational)
        first = next((term for term in terms if not term.could_extract_minus_sign()), terms[0])
        ordered = sp.Add(first, *(term for term in terms if term is not first), evaluate=False)
        return str(super()._print_Add(ordered, order="none"))

    def _print_Mul(self, expr: Any) -> str:
        """Roots above and below the line become one root."""
        roots = [x for x in expr.args if x.is_Pow and abs(x.exp) == sp.S.Half and x.free_symbols]
        if len(roots) < 2:
            return str(super()._print_Mul(expr))
        rest, root = expr / sp.Mul(*roots), self._print(sp.Mul(*(x**2 for x in roots)))
        factor = {1: "", -1: "- "}.get(rest)
        return (self.parenthesize(rest, 45) if factor is None else factor) + rf"\sqrt{{{root}}}"


def _sign_first(term: Any) -> Any:
    """z·(-a - b) as -z·(a + b)."""
    for factor in term.args if term.is_Mul else ():
        if factor.is_Add and all(x.could_extract_minus_sign() for x in factor.args):
            return sp.Mul(-term / factor, -factor)
    return term


def latex(expression: Any) -> str:
    r"""
    >>> θ = sp.Symbol("theta", positive=True)
    >>> print(latex(1 - sp.sqrt(θ / (θ + 1))))
    1 - \sqrt{\frac{\theta}{\theta + 1}}
    """
    return str(_Printer({"mat_delim": "(", "ln_notation": True}).doprint(expression))
