"""The approximation algorithms of Gørtz, Nagarajan and Ravi.

"The paper" in these files is their "Minimum Makespan Multi-vehicle Dial-a-Ride" (a first version
appeared at ESA 2009). Guarantees are for a symmetric metric and identical trucks; n counts places,
m parcels, q trucks and t depots. `methods` is the way in.
"""
