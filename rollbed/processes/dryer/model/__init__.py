"""The dryer's equations, numbered as in Szufa et al. (2024), doi:10.1016/j.renene.2024.122106.

    Eqs. 3 to 7, 18, 19   rollbed/physics/: solid.py, sorption.py, drying_curve.py, transfer.py
    Eqs. 8 to 12, 16, 17  gas.py
    Eqs. 13 and 14        balances.py

They are plain Python that numba can compile, so they allocate nothing.
"""
