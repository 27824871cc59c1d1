// The Sablefish operating model of docs/explanation/bc.md. Inputs come from ../R/inputs.R.
// The parameters are declared unconstrained and the Jacobians written out, so lp__ is exactly -objective.
functions {
  real concentrated(real ss, int n, real tau_floor) {
    return 0.5 * n * (log(ss / n + square(tau_floor)) + 1);
  }

  vector selectivity_at_length(int shape, real alpha, real beta, vector len) {
    if (shape == 1) return exp(-0.5 * square((len - alpha) / beta));
    if (shape == 2) {
      real peak = (alpha - 1) * beta;
      return exp((alpha - 1) * (log(len) - log(peak)) - (len - peak) / beta);
    }
    return inv_logit(log(19) * (len - alpha) / beta);
  }

  vector accumulate_walk(vector steps, array[] int gap, real sigma) {
    vector[rows(steps)] x = steps;
    for (i in 1:rows(x))
      if (gap[i] > 0) x[i] = x[i - 1] + sigma * sqrt(gap[i]) * steps[i];
    return x;
  }

  // 1 / (sd of the step into each element); 0 where a walk starts.
  vector step_scale(array[] int gap, real sigma) {
    vector[size(gap)] scale;
    for (i in 1:size(gap)) scale[i] = gap[i] > 0 ? inv(sigma * sqrt(gap[i])) : 0;
    return scale;
  }

  real walk_prior(vector x, vector scale) {
    int n = rows(x);
    return n < 2 ? 0 : 0.5 * dot_self((x[2:n] - x[1:(n - 1)]) .* scale[2:n]);
  }
}
data {
  int coordinates;  // 1 levels, 2 increments, 3 scaled, 4 those of our chains
  int n_bend;  // softplus transforms, which only our chains have
  array[n_bend] int bend_at;
  vector[n_bend] bend_knee, bend_rate;
  int A, n_year, n_M, n_rec, n_length, n_sel, n_F, n_release, n_view, n_index, n_q, n_sample, n_series, n_bin, n_entry;
  vector[n_length] length_bin;
  matrix[2 * A, n_length] length_key;
  vector[2 * A] weight, retained, fecundity;
  real sigma_R, sigma_F, sigma_q, tau_floor, M_ratio, B0_weight, B0_min;
  array[n_year] int rec_at;
  array[n_sel] int sel_fleet;
  array[5] int shape, q_walk, index_count;
  vector[5] timing, alpha_mean, alpha_sd, beta_mean, beta_sd, beta_min, index_weight, age_weight, length_weight;
  vector[3] d, tau_catch, tau_release;
  vector[2] h_prior, M_prior;
  array[n_F] int F_fleet, F_year, F_gap;
  array[3, n_year] int F_at;
  vector[n_F] log_landed;
  array[n_release] int release_F;
  vector[n_release] log_released;
  array[n_view] int view_fleet, view_year;
  array[n_index] int index_view;
  vector[n_index] log_index;
  array[n_q] int q_gap, q_view;
  array[n_sample] int sample_size, sample_series;
  array[n_series] int series_fleet, series_kind;
  vector[n_bin] log_observed;
  vector[n_entry] entry_value;
  array[n_entry] int entry_column;
  array[n_bin + 1] int bin_start;
}
transformed data {
  int cells = 2 * A;
  int n_parameter = 2 + n_M + 2 * n_sel + n_rec + n_F + n_q;
  vector[A] age_steps = linspaced_vector(A, 0, A - 1);
  vector[n_F] F_scale = step_scale(F_gap, sigma_F);
  vector[n_q] q_scale = step_scale(q_gap, sigma_q);
  vector[n_F] catch_scale = inv(tau_catch[F_fleet]);
  array[3] int release_count = rep_array(0, 3);
  array[n_series] int series_n = rep_array(0, n_series);
  array[5] vector[cells] prior_sel;
  for (g in 1:5) prior_sel[g] = length_key * selectivity_at_length(shape[g], alpha_mean[g], beta_mean[g], length_bin);
  for (k in 1:n_release) release_count[F_fleet[release_F[k]]] += 1;
  for (s in 1:n_sample) series_n[sample_series[s]] += sample_size[s];
}
parameters {
  vector[n_parameter] u;
}
model {
  vector[n_parameter] q = u;
  if (n_bend > 0) {
    vector[n_bend] log_softplus = log(log1p_exp(u[bend_at]));
    q[bend_at] = bend_knee + log_softplus ./ bend_rate;
    target += sum(log_inv_logit(u[bend_at]) - log_softplus);
  }
  real log_B0 = q[1];
  real logit_h = q[2];
  vector[n_M] log_M = segment(q, 3, n_M);
  vector[n_sel] log_alpha = segment(q, 3 + n_M, n_sel);
  vector[n_sel] log_beta = segment(q, 3 + n_M + n_sel, n_sel);
  vector[n_rec] rec_dev = segment(q, 3 + n_M + 2 * n_sel, n_rec);
  // These two are in the chosen coordinates; ln_F and ln_q are the levels.
  vector[n_F] log_F = segment(q, 3 + n_M + 2 * n_sel + n_rec, n_F);
  vector[n_q] log_q = tail(q, n_q);

  real B0 = exp(log_B0);
  real h = 0.2 + 0.8 * inv_logit(logit_h);
  if (B0 < B0_min) reject("B0 is below B0_min");
  vector[2] M = n_M == 2 ? exp(log_M) : exp(log_M[1]) * [inv(M_ratio), 1]';
  vector[n_sel] alpha = exp(log_alpha);
  vector[n_sel] beta = beta_min[sel_fleet] + exp(log_beta);
  array[5] vector[cells] sel = prior_sel;
  array[3] vector[cells] deaths, kept, let_go;
  for (i in 1:n_sel)
    sel[sel_fleet[i]] = length_key * selectivity_at_length(shape[sel_fleet[i]], alpha[i], beta[i], length_bin);
  for (g in 1:3) {
    deaths[g] = sel[g] .* (retained + d[g] * (1 - retained));
    kept[g] = sel[g] .* (weight .* retained);
    let_go[g] = sel[g] .* (weight .* (1 - retained));
  }

  vector[cells] natural = append_row(rep_vector(M[1], A), rep_vector(M[2], A));
  vector[cells] unfished = 0.5 * exp(append_row(-M[1] * age_steps, -M[2] * age_steps));
  for (x in 1:2) unfished[x * A] /= -expm1(-M[x]);
  real R0 = B0 / dot_product(unfished, fecundity);

  vector[n_F] ln_F = coordinates == 2 ? accumulate_walk(log_F, F_gap, sigma_F) : log_F;
  array[n_year + 1] vector[cells] N;
  array[n_year] vector[cells] Z, dying;
  N[1] = R0 * unfished;
  for (t in 1:n_year) {
    real B = dot_product(N[t], fecundity);
    real recruits = 4 * h * R0 * B / (B0 * (1 - h) + (5 * h - 1) * B);
    if (rec_at[t] > 0) {
      if (coordinates == 4) rec_dev[rec_at[t]] -= log(recruits / B0) / sigma_R;
      recruits *= exp(sigma_R * rec_dev[rec_at[t]]);
    }
    // In the last years our chains measure the harvest against the year's mean numbers.
    vector[cells] present = N[t];
    for (pass in 1:(coordinates == 4 && t > n_year - 8 ? 2 : 0)) {
      vector[cells] rough = natural;
      for (g in 1:3)
        if (F_at[g, t] > 0) rough = fma(exp(log_landed[F_at[g, t]]) / dot_product(present, kept[g]), deaths[g], rough);
      present = N[t] ./ (1 + rough .* (0.5 + rough / 12));
    }
    Z[t] = natural;
    for (g in 1:3) {
      int i = F_at[g, t];
      if (i > 0) {
        if (coordinates >= 3) ln_F[i] -= log(dot_product(present, kept[g]));
        Z[t] = fma(exp(ln_F[i]), deaths[g], Z[t]);
      }
    }
    vector[cells] survivors = N[t] .* exp(-Z[t]);
    dying[t] = (N[t] - survivors) ./ Z[t];
    N[t + 1, 2:cells] = survivors[1:(cells - 1)];
    for (x in 1:2) {
      N[t + 1, (x - 1) * A + 1] = 0.5 * recruits;
      N[t + 1, x * A] += survivors[x * A];
    }
  }

  vector[n_F] landed_per_F;
  for (i in 1:n_F) landed_per_F[i] = dot_product(dying[F_year[i]], kept[F_fleet[i]]);
  target += -0.5 * dot_self((log_landed - ln_F - log(landed_per_F)) .* catch_scale);

  vector[3] release_ss = rep_vector(0, 3);
  for (k in 1:n_release) {
    int i = release_F[k];
    release_ss[F_fleet[i]] += square(log_released[k] - ln_F[i] - log(dot_product(dying[F_year[i]], let_go[F_fleet[i]])));
  }
  for (g in 1:3) {
    if (release_count[g] == 0) continue;
    if (tau_release[g] > 0)
      target += -release_count[g] * log(tau_release[g]) - 0.5 * release_ss[g] / square(tau_release[g]);
    else
      target += -concentrated(release_ss[g], release_count[g], tau_floor);
  }

  matrix[cells, n_view] available;
  for (v in 1:n_view)
    available[:, v] = N[view_year[v]] .* exp(-timing[view_fleet[v]] * Z[view_year[v]]) .* sel[view_fleet[v]];
  vector[n_view] log_V = log(weight' * available)';

  vector[n_q] ln_q = coordinates == 2 ? accumulate_walk(log_q, q_gap, sigma_q) : log_q;
  if (coordinates >= 3) ln_q -= log_V[q_view];
  vector[n_index] z = log_index - log_V[index_view];
  int first = 1;
  int first_q = 1;
  for (g in 1:5) {
    int n = index_count[g];
    if (n == 0) continue;
    vector[n] residual = segment(z, first, n);
    if (q_walk[g]) {
      residual -= segment(ln_q, first_q, n);
      first_q += n;
    } else {
      residual -= mean(residual);
    }
    target += -index_weight[g] * concentrated(dot_self(residual), n, tau_floor);
    first += n;
  }

  if (n_bin > 0) {
    vector[n_bin] eta = log_observed
        - log(csr_matrix_times_vector(n_bin, cells * n_view, entry_value, entry_column, bin_start, to_vector(available)));
    vector[n_series] series_ss = rep_vector(0, n_series);
    first = 1;
    for (s in 1:n_sample) {
      series_ss[sample_series[s]] += (sample_size[s] - 1) * variance(segment(eta, first, sample_size[s]));
      first += sample_size[s];
    }
    for (k in 1:n_series)
      target += -(series_kind[k] == 1 ? age_weight : length_weight)[series_fleet[k]]
          * 0.5 * series_n[k] * log(series_ss[k] / series_n[k]);
  }

  target += (h_prior[1] - 1) * log(h) + (h_prior[2] - 1) * log1m(h);
  target += -0.5 * dot_self((M - M_prior[1]) / M_prior[2]);
  target += -0.5 * dot_self((alpha - alpha_mean[sel_fleet]) ./ alpha_sd[sel_fleet]);
  target += -0.5 * dot_self((beta - beta_mean[sel_fleet]) ./ beta_sd[sel_fleet]);
  target += -0.5 * dot_self(rec_dev) - walk_prior(ln_F, F_scale) - walk_prior(ln_q, q_scale) - B0_weight * log_B0;
  target += log(0.8) + log_inv_logit(logit_h) + log1m_inv_logit(logit_h) + sum(log_M) + sum(log_alpha) + sum(log_beta);
}
