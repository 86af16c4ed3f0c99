"""From a control system to its extremals, by Pontryagin's maximum principle.

    problem.py     checks the system, and names the costates
    momenta.py     functions of the states and costates whose rates close among themselves
    maximum.py     H is quadratic in the controls: the one that maximises it, block by block
    singular.py    differentiates a switching function until the control appears
    principle.py   runs these in order, and gives the record of result.py
    statement.py   states the steps
    pontryagin.py  the public function

The method is that of Pontryagin, Boltyanskii, Gamkrelidze and Mishchenko, *The mathematical theory
of optimal processes* (1962). For singular arcs see Bonnard and Chyba, *Singular trajectories and
their role in control theory* (2003).
"""
