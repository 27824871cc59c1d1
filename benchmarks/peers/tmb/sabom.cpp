// The Sablefish operating model of docs/explanation/bc.md. Inputs come from ../R/inputs.R, 1-based.
#include <TMB.hpp>

enum Coordinates { levels = 1, increments, scaled };
enum Shape { normal_shape = 1, gamma_shape, logistic_shape };

template <class Type> Type square_of(Type x) { return x * x; }

template <class Type> Type concentrated(Type ss, int n, Type floor) {
  return Type(0.5 * n) * (log(ss / Type(n) + floor * floor) + Type(1));
}

template <class Type> vector<Type> selectivity_at_length(int shape, Type alpha, Type beta, vector<Type> len) {
  if (shape == normal_shape) {
    vector<Type> z = (len - alpha) / beta;
    return exp(Type(-0.5) * z * z);
  }
  if (shape == gamma_shape) {
    Type peak = (alpha - Type(1)) * beta;
    return exp((alpha - Type(1)) * (log(len) - log(peak)) - (len - peak) / beta);
  }
  vector<Type> x = Type(-log(19.0)) * (len - alpha) / beta;
  return Type(1) / (Type(1) + exp(x));
}

template <class Type> vector<Type> accumulate_walk(vector<Type> x, vector<int> gap, Type sigma) {
  for (int i = 0; i < x.size(); i++)
    if (gap(i) > 0) x(i) = x(i - 1) + sigma * Type(sqrt(double(gap(i)))) * x(i);
  return x;
}

template <class Type> Type walk_prior(vector<Type> x, vector<int> gap, Type sigma) {
  Type ss = 0;
  for (int i = 0; i < x.size(); i++)
    if (gap(i) > 0) ss += square_of(x(i) - x(i - 1)) / Type(gap(i));
  return Type(0.5) * ss / (sigma * sigma);
}

template <class Type> Type objective_function<Type>::operator()() {
  DATA_INTEGER(coordinates); DATA_INTEGER(A); DATA_INTEGER(n_year);
  DATA_VECTOR(length_bin); DATA_MATRIX(length_key); DATA_VECTOR(weight); DATA_VECTOR(retained); DATA_VECTOR(fecundity);
  DATA_SCALAR(sigma_R); DATA_SCALAR(sigma_F); DATA_SCALAR(sigma_q); DATA_SCALAR(tau_floor);
  DATA_SCALAR(B0_weight); DATA_SCALAR(M_ratio); DATA_IVECTOR(rec_at);
  DATA_IVECTOR(sel_fleet); DATA_IVECTOR(shape); DATA_VECTOR(timing); DATA_IVECTOR(q_walk);
  DATA_VECTOR(alpha_mean); DATA_VECTOR(alpha_sd); DATA_VECTOR(beta_mean); DATA_VECTOR(beta_sd); DATA_VECTOR(beta_min);
  DATA_VECTOR(d); DATA_VECTOR(tau_catch); DATA_VECTOR(tau_release); DATA_VECTOR(h_prior); DATA_VECTOR(M_prior);
  DATA_VECTOR(index_weight); DATA_VECTOR(age_weight); DATA_VECTOR(length_weight);
  DATA_IVECTOR(F_fleet); DATA_IVECTOR(F_year); DATA_IVECTOR(F_gap); DATA_IMATRIX(F_at); DATA_VECTOR(log_landed);
  DATA_IVECTOR(release_F); DATA_VECTOR(log_released);
  DATA_IVECTOR(view_fleet); DATA_IVECTOR(view_year);
  DATA_IVECTOR(index_count); DATA_IVECTOR(index_view); DATA_VECTOR(log_index); DATA_IVECTOR(q_gap); DATA_IVECTOR(q_view);
  DATA_IVECTOR(sample_size); DATA_IVECTOR(sample_series); DATA_IVECTOR(series_fleet); DATA_IVECTOR(series_kind);
  DATA_VECTOR(log_observed); DATA_VECTOR(entry_value); DATA_IVECTOR(entry_column); DATA_IVECTOR(bin_start);

  PARAMETER(log_B0); PARAMETER(logit_h); PARAMETER_VECTOR(log_M);
  PARAMETER_VECTOR(log_alpha); PARAMETER_VECTOR(log_beta);
  PARAMETER_VECTOR(rec_dev);
  PARAMETER_VECTOR(log_F); PARAMETER_VECTOR(log_q);  // in the chosen coordinates; ln_F and ln_q are the levels

  const int cells = 2 * A;
  const Type one = 1, half = 0.5;
  Type B0 = exp(log_B0), p = invlogit(logit_h), h = Type(0.2) + Type(0.8) * p;
  vector<Type> M(2), alpha = exp(log_alpha), beta = exp(log_beta);
  M(1) = exp(log_M(log_M.size() - 1));
  M(0) = log_M.size() == 2 ? exp(log_M(0)) : M(1) / M_ratio;

  vector<vector<Type>> sel(5), deaths(3), kept(3), let_go(3);
  for (int g = 0; g < 5; g++) sel(g) = length_key * selectivity_at_length(shape(g), alpha_mean(g), beta_mean(g), length_bin);
  Type prior_selectivity = 0;
  for (int i = 0; i < sel_fleet.size(); i++) {
    int g = sel_fleet(i) - 1;
    beta(i) += beta_min(g);
    sel(g) = length_key * selectivity_at_length(shape(g), alpha(i), beta(i), length_bin);
    prior_selectivity += half * (square_of((alpha(i) - alpha_mean(g)) / alpha_sd(g)) +
                                 square_of((beta(i) - beta_mean(g)) / beta_sd(g)));
  }
  for (int g = 0; g < 3; g++) {
    deaths(g) = sel(g) * (retained + d(g) * (one - retained));
    kept(g) = sel(g) * weight * retained;
    let_go(g) = sel(g) * weight * (one - retained);
  }

  vector<Type> natural(cells), unfished(cells);
  for (int x = 0; x < 2; x++) {
    Type survival = exp(-M(x));
    for (int a = 0; a < A; a++) {
      natural(x * A + a) = M(x);
      unfished(x * A + a) = a == 0 ? half : unfished(x * A + a - 1) * survival;
    }
    unfished(x * A + A - 1) /= one - survival;
  }
  Type R0 = B0 / (unfished * fecundity).sum();

  vector<Type> ln_F = coordinates == increments ? accumulate_walk(log_F, F_gap, sigma_F) : log_F;
  vector<vector<Type>> N(n_year + 1), Z(n_year), dying(n_year);
  vector<Type> B(n_year + 1);
  N(0) = R0 * unfished;
  for (int t = 0; t < n_year; t++) {
    B(t) = (N(t).tail(A) * fecundity.tail(A)).sum();
    Z(t) = natural;
    for (int g = 0; g < 3; g++) {
      int i = F_at(g, t) - 1;
      if (i < 0) continue;
      if (coordinates == scaled) ln_F(i) -= log((N(t) * kept(g)).sum());
      Z(t) += exp(ln_F(i)) * deaths(g);
    }
    vector<Type> survivors = N(t) * exp(-Z(t));
    dying(t) = (N(t) - survivors) / Z(t);
    Type recruits = Type(4) * h * R0 * B(t) / (B0 * (one - h) + (Type(5) * h - one) * B(t));
    if (rec_at(t) > 0) recruits *= exp(sigma_R * rec_dev(rec_at(t) - 1));
    N(t + 1).resize(cells);
    for (int x = 0; x < 2; x++) {
      N(t + 1)(x * A) = half * recruits;
      N(t + 1).segment(x * A + 1, A - 1) = survivors.segment(x * A, A - 1);
      N(t + 1)(x * A + A - 1) += survivors(x * A + A - 1);
    }
  }
  B(n_year) = (N(n_year).tail(A) * fecundity.tail(A)).sum();

  vector<Type> nll_catch(3), nll_release(3), release_ss(3), log_catch(ln_F.size());
  vector<int> release_n(3);
  nll_catch.setZero(); nll_release.setZero(); release_ss.setZero(); release_n.setZero();
  for (int i = 0; i < ln_F.size(); i++) {
    int g = F_fleet(i) - 1;
    log_catch(i) = ln_F(i) + log((dying(F_year(i) - 1) * kept(g)).sum());
    nll_catch(g) += half * square_of((log_landed(i) - log_catch(i)) / tau_catch(g));
  }
  for (int k = 0; k < release_F.size(); k++) {
    int i = release_F(k) - 1, g = F_fleet(i) - 1;
    release_ss(g) += square_of(log_released(k) - ln_F(i) - log((dying(F_year(i) - 1) * let_go(g)).sum()));
    release_n(g)++;
  }
  for (int g = 0; g < 3; g++) {
    if (release_n(g) == 0) continue;
    nll_release(g) = asDouble(tau_release(g)) > 0
        ? Type(release_n(g)) * log(tau_release(g)) + half * release_ss(g) / square_of(tau_release(g))
        : concentrated(release_ss(g), release_n(g), tau_floor);
  }

  vector<Type> available(cells * view_fleet.size()), log_V(view_fleet.size());
  for (int v = 0; v < view_fleet.size(); v++) {
    int g = view_fleet(v) - 1, t = view_year(v) - 1;
    vector<Type> numbers = N(t) * exp(-timing(g) * Z(t)) * sel(g);
    available.segment(v * cells, cells) = numbers;
    log_V(v) = log((numbers * weight).sum());
  }

  vector<Type> ln_q = coordinates == increments ? accumulate_walk(log_q, q_gap, sigma_q) : log_q;
  if (coordinates == scaled)
    for (int i = 0; i < ln_q.size(); i++) ln_q(i) -= log_V(q_view(i) - 1);
  vector<Type> nll_index(5);
  nll_index.setZero();
  for (int g = 0, row = 0, walked = 0; g < 5; row += index_count(g++)) {
    int n = index_count(g);
    if (n == 0) continue;
    vector<Type> z(n);
    for (int k = 0; k < n; k++) z(k) = log_index(row + k) - log_V(index_view(row + k) - 1);
    if (q_walk(g)) { z -= ln_q.segment(walked, n); walked += n; }
    else z -= z.sum() / Type(n);
    nll_index(g) = concentrated((z * z).sum(), n, tau_floor);
  }

  vector<Type> series_ss(series_fleet.size()), nll_age(5), nll_length(5);
  vector<int> series_n(series_fleet.size());
  series_ss.setZero(); series_n.setZero(); nll_age.setZero(); nll_length.setZero();
  for (int s = 0, bin = 0; s < sample_size.size(); s++) {
    vector<Type> eta(sample_size(s));
    for (int k = 0; k < eta.size(); k++, bin++) {
      Type expected = 0;
      for (int e = bin_start(bin) - 1; e < bin_start(bin + 1) - 1; e++)
        expected += entry_value(e) * available(entry_column(e) - 1);
      eta(k) = log_observed(bin) - log(expected);
    }
    eta -= eta.sum() / Type(eta.size());
    series_ss(sample_series(s) - 1) += (eta * eta).sum();
    series_n(sample_series(s) - 1) += eta.size();
  }
  for (int k = 0; k < series_fleet.size(); k++)
    (series_kind(k) == 1 ? nll_age : nll_length)(series_fleet(k) - 1) +=
        Type(0.5 * series_n(k)) * log(series_ss(k) / Type(series_n(k)));

  vector<Type> priors(7);
  priors << -(h_prior(0) - one) * log(h) - (h_prior(1) - one) * log(one - h),
      half * (square_of(M(0) - M_prior(0)) + square_of(M(1) - M_prior(0))) / square_of(M_prior(1)),
      prior_selectivity, half * (rec_dev * rec_dev).sum(),
      walk_prior(ln_F, F_gap, sigma_F), walk_prior(ln_q, q_gap, sigma_q), B0_weight * log_B0;
  Type log_jacobian = log(Type(0.8) * p * (one - p)) + log_M.sum() + log_alpha.sum() + log_beta.sum();

  if (isDouble<Type>::value) {
    vector<Type> U(n_year), legal(n_year), R(n_year + 1);
    matrix<Type> selectivity(cells, 5);
    U.setZero();
    for (int t = 0; t < n_year; t++) legal(t) = (N(t) * weight * retained).sum();
    for (int t = 0; t <= n_year; t++) R(t) = Type(2) * N(t)(0);
    for (int i = 0; i < ln_F.size(); i++) U(F_year(i) - 1) += exp(log_catch(i)) / legal(F_year(i) - 1);
    for (int g = 0; g < 5; g++) selectivity.col(g) = sel(g);
    REPORT(B0); REPORT(R0); REPORT(h); REPORT(M); REPORT(B); REPORT(U); REPORT(R); REPORT(legal); REPORT(selectivity);
    REPORT(ln_F); REPORT(ln_q); REPORT(log_V); REPORT(log_catch); REPORT(alpha); REPORT(beta);
    REPORT(priors); REPORT(log_jacobian);
    REPORT(nll_index); REPORT(nll_catch); REPORT(nll_release); REPORT(nll_age); REPORT(nll_length);
  }
  return (index_weight * nll_index).sum() + nll_catch.sum() + nll_release.sum() + (age_weight * nll_age).sum() +
         (length_weight * nll_length).sum() + priors.sum() - log_jacobian;
}
