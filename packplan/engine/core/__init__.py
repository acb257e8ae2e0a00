"""The plant as arrays, and the kernels that time a plan and insert a lot."""
