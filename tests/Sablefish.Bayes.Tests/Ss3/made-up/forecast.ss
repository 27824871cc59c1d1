1 2 # benchmarks
0.3 0.25 # targets
0 0 0 0 0 0 0 0 0 0 # benchmark_years
1 # benchmark_shares
1 # forecast
3 # forecast_years
1 # F_scalar
0 0 -3 0 -999 0 0 # windows
1 0.25 0.05 # rule
0.9 # buffer
3 3 0 1 0 # loops
2030 0 0 0 0 # rebuilder
1 2 # shares
-9999 -1 # fleet_caps
-9999 -1 # area_caps
-9999 -1 # groups
2 # given_basis
2013 1 1 400 # given_catch
-9999 1 1 0
999
