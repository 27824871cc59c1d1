0 # wtatage
1 # patterns
1 # platoons
4 1 1 0 # distribution
1 1 1 0 # settlement
2 # designs
1 2 # blocks_in_designs
2007 2012 # design_1
2004 2006 2007 2009 # design_2
1 # bound_check
1 1 1 1 1 # autogen
0 # M_type
1 # growth_model
1 8 -999 0 # growth_ages
0 0 # spread
1 # maturity_option
2 # first_mature_age
1 # fecundity_option
0 # hermaphroditism
1 # offsets
0.1 0.6 0.3 -1.2 0.3 3 3 0 0 0 0 0 0 0 # M_f
5 25 14 0 0 0 -2 0 0 0 0 0 0 0 # L1_f
30 60 42 0 0 0 2 0 0 0 0 0 0 0 # L2_f
0.1 0.8 0.35 0 0 0 -2 0 0 0 0 0 0 0 # K_f
0.01 0.3 0.14 0 0 0 -2 0 0 0 0 0 0 0 # young_f
0.01 0.3 0.07 0 0 0 -2 0 0 0 0 0 0 0 # old_f
0 1 1e-5 0 0 0 -2 0 0 0 0 0 0 0 # c1_f
2 4 3 0 0 0 -2 0 0 0 0 0 0 0 # c2_f
10 50 30 0 0 0 -2 0 0 0 0 0 0 0 # maturity_1
-3 0 -0.4 0 0 0 -2 0 0 0 0 0 0 0 # maturity_2
-3 3 1 0 0 0 -2 0 0 0 0 0 0 0 # eggs_1
-3 3 0 0 0 0 -2 0 0 0 0 0 0 0 # eggs_2
0.1 0.6 0.36 0 0 0 -3 0 0 0 0 0 0 0 # M_m
0 25 0 0 0 0 -2 0 0 0 0 0 0 0 # L1_m
30 60 37.8 0 0 0 -2 0 0 0 0 0 0 0 # L2_m
0 0.8 0 0 0 0 -2 0 0 0 0 0 0 0 # K_m
0 0.3 0 0 0 0 -2 0 0 0 0 0 0 0 # young_m
0 0.3 0 0 0 0 -2 0 0 0 0 0 0 0 # old_m
0 1 1e-5 0 0 0 -2 0 0 0 0 0 0 0 # c1_m
2 4 3 0 0 0 -2 0 0 0 0 0 0 0 # c2_m
0.1 10 1 0 0 0 -1 0 0 0 0 0 0 0 # cohort_growth
0 1 0.5 0 0 0 -1 0 0 0 0 0 0 0 # female_share
0 0 0 0 0 0 0 0 0 0 # seasonal
3 # curve
0 0 # equilibrium_steepness
6 14 9.5 0 0 0 1 0 0 0 0 0 0 0 # R0
0.2 1 0.8 0.75 0.1 2 -3 0 0 0 0 0 0 0 # h
0 2 0.5 0 0 0 -4 0 0 0 0 0 0 0 # sigma_R
-5 5 0 0 0 0 -4 0 0 0 0 0 0 0 # regime
-1 1 0 0 0 0 -4 0 0 0 0 0 0 0 # autocorrelation
2 # dev_option
2001 2010 2 # main_era
1 # advanced
-4 3 0 1 # other_eras
1995 2002 2009 2012 # ramp
0.8 # most_adjustment
0 # cycle
-5 5 0 # dev_bounds
0.2 -2001 # ballpark
3 3 5 # F_method
2 1 0 1 0 0 # q_options
-9999 0 0 0 0 0
-5 5 -0.5 0 0 0 1 0 0 0 0 0 0 0 # q
0 1 0.05 0 0 0 4 0 0 0 0 0 0 0 # extra_sd
# q_short
1 2 0 0 # trawl_by_length
0 0 0 0 # survey_by_length
0 0 0 0 # trawl_by_age
12 0 0 0 # survey_by_age
15 45 27 0 0 0 2 0 0 0 0 0 0 0 # trawl_1
1 20 6 0 0 0 3 0 0 0 0 0 0 0 # trawl_2
15 40 25 0 0 0 3 0 0 0 0 0 0 0 # retention_1
0.1 10 2 0 0 0 -3 0 0 0 0 0 0 0 # retention_2
-10 1000 999 0 0 0 -3 0 0 0 0 0 0 0 # retention_3
-10 10 0 0 0 0 -3 0 0 0 0 0 0 0 # retention_4
0 50 5 0 0 0 -3 0 0 0 0 0 0 0 # discard_mortality_1
0 10 0.1 0 0 0 -3 0 0 0 0 0 0 0 # discard_mortality_2
0 1 0.5 0 0 0 -3 0 0 0 0 0 0 0 # discard_mortality_3
-10 10 0 0 0 0 -3 0 0 0 0 0 0 0 # discard_mortality_4
0 8 1.5 0 0 0 2 0 0 0 0 0 0 0 # survey_1
0.1 8 1.2 0 0 0 3 0 0 0 0 0 0 0 # survey_2
-5 10 0.5 0 1.8 6 3 0 0 0 0 0 0 0 # theta
# selectivity_short
0 # two_dimensional
0 # tag_parameters
4 1 0.5 # adjustments
-9999 1 0
1 # last_lambda_phase
1 # sd_offset
# lambdas
-9999 1 1 1 1
0 # further_reports
999
