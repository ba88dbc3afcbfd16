"""How small is nothing. All but the first two are shares of a like quantity, and so have no unit.

Doubles carry 16 digits. A limit on one method's own steps stands beside that method.
"""

TINY = 1e-300  # keeps 0/0 and log 0 out of fits with no noise at all
TINY_ROOT = 1e-150  # the same, for a number that is then squared or divided into another
ROUNDING = 1e-14  # the error of a sum of some hundred terms
SINGULAR = 1e-13  # an eigenvalue this far below the largest is rounding error
NOISELESS = 1e-12  # a noise level, or a count of spare rows, that stands in for none
COLLINEAR = 1e-11  # columns that agree to this many digits are the same column
DEPENDENT = 1e-10  # the same, after a decomposition has cost one more digit
NO_ROOM = 1e-9  # 1 − leverage, for a row that the other rows cannot predict
HALF_DIGITS = 1e-7  # the error of what went through a square: about the root of ROUNDING
