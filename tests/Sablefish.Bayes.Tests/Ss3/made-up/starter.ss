#C A made-up flatfish. Its numbers are invented, and say nothing of any stock.
data.ss # data_file
control.ss # control_file
0 # from_par
1 1 0 0 0 # output
0 # fixed_priors
0 # soft_bounds
1 # data_files
10 # last_phase
0 1 0 # mcmc
-1 -2 0 # report_years
0.0001 # convergence
0 # retro
2 # summary_age
1 1 # depletion
4 # spr_basis
1 # F_units
0 # F_basis
0 0 # mcmc_detail
3.30 # version
