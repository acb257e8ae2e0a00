"""The MES's lists of lots and of machines, and the tables as they stand at the time of those lists."""
