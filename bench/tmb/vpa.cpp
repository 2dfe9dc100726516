// ADAPT-VPA with stock-recruitment in TMB, as docs/models.md defines it: an independent answer and the speed baseline.
// It gives the penalised objective, or the joint density for the marginal likelihood.
// Years and ages count from 0. Row 0 is the unexploited equilibrium.
#define TMB_LIB_INIT R_init_vpa
#include <TMB.hpp>

const int ADULT = 6;             // the first adult age
const int GROUP = 3;             // ages in a catch column
const double COMPENSATION = 2.39;
const double CAPACITY_SD = 0.01;
const double HALF_LOG_TWO_PI = 0.5 * std::log(2 * M_PI);

// Equal to x above the floor; below it, stays positive and keeps its first derivative.
template <class Type> Type softFloor(Type x, double floor) {
  Type f(floor), low = CppAD::CondExpLt(x, f, x, f);
  return CppAD::CondExpGe(x, f, x, f / (Type(2) - low / f));
}

// Estimated cohorts run backwards from their survivors; those of the equilibrium run forwards.
template <class Type>
matrix<Type> project(const matrix<Type> &C, const vector<Type> &logSurvivors, const vector<Type> &equilibrium,
                     const vector<Type> &growth) {
  int years = C.rows(), ages = C.cols();
  matrix<Type> N(years, ages);
  for (int born = 1; born < years; born++) {
    int last = std::min(ages - 1, years - 1 - born);
    N(born + last, last) = exp(logSurvivors(born - 1)) + C(born + last, last);
    for (int a = last - 1; a >= 0; a--) N(born + a, a) = N(born + a + 1, a + 1) * growth(a) + C(born + a, a);
  }
  for (int first = 0; first < ages; first++) {
    N(0, first) = equilibrium(first);
    for (int y = 1, a = first + 1; a < ages; y++, a++) {
      Type left = N(y - 1, a - 1) - C(y - 1, a - 1);
      N(y, a) = (asDouble(C(y - 1, a - 1)) > 0 ? softFloor(left, 1.0) : left) / growth(a - 1);
    }
  }
  return N;
}

// Read age x true age. The last row holds all readings above the oldest age.
template <class Type> matrix<Type> misreading(Type cv, Type bias, int ages) {
  matrix<Type> E(ages + 1, ages);
  for (int t = 0; t < ages; t++) {
    Type below = 0;
    for (int a = 0; a <= ages; a++) {
      Type upTo = a == ages ? Type(1) : pnorm((Type(a + 1.5) / (Type(t + 1) * (1 + bias)) - 1) / cv);
      E(a, t) = upTo - below;
      below = upTo;
    }
  }
  return E;
}

template <class Type> Type objective_function<Type>::operator()() {
  DATA_MATRIX(C);             // removals, year x age
  DATA_IVECTOR(stepAges);     // by fleet, the ages with its estimated selectivity
  DATA_MATRIX(reading);       // read age x true age; 0 x 0 without ageing error
  DATA_INTEGER(estimateCv);   // 1 if logCv gives the reading instead
  DATA_VECTOR(bias);          // by fleet, and then that of the pairs; only with an estimated CV
  DATA_IMATRIX(pairs);        // the two readings of an animal; a second above the oldest age is one past it
  DATA_INTEGER(siler);        // 1 for Siler's mortality
  DATA_MATRIX(adult);         // year x age, the share that is adult; 0 x 0 for a constant age
  DATA_IMATRIX(samples);      // year, fleet, first fitted age, last fitted age
  DATA_MATRIX(aged);          // sample x age group
  DATA_IMATRIX(surveys);      // year, area, whether relative, row of the area shares
  DATA_VECTOR(logEstimate);
  DATA_VECTOR(surveySd);
  DATA_VECTOR(recruitSd);
  DATA_IVECTOR(knots);
  DATA_INTEGER(density);      // 1 for the joint density, 0 for the penalised objective
  PARAMETER(logM);
  PARAMETER_VECTOR(fading);   // Siler's young, old, and the logs of their spans
  PARAMETER(logCv);
  PARAMETER_VECTOR(logSurvivors);
  PARAMETER_VECTOR(logSelectivity);
  PARAMETER_MATRIX(logitShare);
  PARAMETER_VECTOR(logU);
  PARAMETER(logA);
  PARAMETER_VECTOR(logK);
  PARAMETER(logGamma);
  PARAMETER_VECTOR(e);
  PARAMETER(logConcentration); // these two are free only in the density
  PARAMETER(logFreeQ);
  PARAMETER_VECTOR(lambda);   // never optimised: a parameter, so that reweighting needs no new tape

  int years = C.rows(), ages = C.cols();
  Type nll = 0;
  vector<Type> growth(ages);
  growth.fill(exp(exp(logM)));
  for (int a = 0; siler && a < ages; a++)
    growth(a) *= exp(fading(0) * exp(Type(-a) / exp(fading(2))) + fading(1) * exp(Type(a + 1 - ages) / exp(fading(3))));
  vector<Type> survivorship(ages), levels = exp(logK), selectivity = exp(logSelectivity);
  survivorship(0) = 1;
  for (int a = 1; a < ages; a++) survivorship(a) = survivorship(a - 1) / growth(a - 1);
  auto femalesOf = [&](const vector<Type> &numbers, int y) {
    return Type(0.5) * (adult.rows() == 0 ? numbers.tail(ages - ADULT).sum() : (numbers * vector<Type>(adult.row(y))).sum());
  };
  Type phi = femalesOf(survivorship, 0);
  matrix<Type> N = project(C, logSurvivors, vector<Type>(levels(0) / phi * survivorship), growth);
  vector<Type> total = N.rowwise().sum();

  // Animals read twice.
  std::vector<matrix<Type>> readings(bias.size(), reading);
  for (int k = 0; estimateCv && k < bias.size(); k++) readings[k] = misreading(exp(logCv), bias(k), ages);
  for (int i = 0; i < pairs.rows(); i++) {
    vector<Type> first = readings.back().row(pairs(i, 0)), second = readings.back().row(pairs(i, 1));
    nll -= log((first * second).sum() / first.sum());
  }

  // Age compositions.
  matrix<Type> predicted(aged.rows(), aged.cols());
  predicted.setZero();
  for (int i = 0; i < samples.rows(); i++) {
    int y = samples(i, 0), fleet = samples(i, 1), first = samples(i, 2), last = samples(i, 3);
    vector<Type> available = N.row(y);
    for (int a = 0; a < stepAges(fleet); a++) available(a) *= selectivity(fleet);
    Type sum = 0, n = 0;
    for (int a = first; a <= last; a++) {
      const matrix<Type> &own = readings[fleet];
      Type read = own.rows() == 0 ? available(a) : Type(0);
      for (int t = 0; t < own.cols(); t++)
        if (estimateCv || asDouble(own(a, t)) > 1e-16) read += own(a, t) * available(t);
      predicted(i, a / GROUP) += read;
      sum += read;
    }
    for (int g = first / GROUP; g <= last / GROUP; g++) n += aged(i, g);
    for (int g = first / GROUP; g <= last / GROUP; g++) {
      predicted(i, g) /= sum;
      if (asDouble(aged(i, g)) > 0) nll -= lambda(fleet) * aged(i, g) * log(predicted(i, g) * n / aged(i, g));
    }
  }

  // Area shares. The density is that of their logits.
  int areas = logitShare.cols() + 1;
  matrix<Type> logShare(logitShare.rows(), areas);
  vector<Type> u(areas);
  u(0) = exp(logConcentration);
  u.tail(areas - 1) = exp(logU);
  Type logBeta = -lgamma(u.sum());
  for (int k = 0; k < areas; k++) logBeta += lgamma(u(k));
  for (int i = 0; i < logitShare.rows(); i++) {
    Type odds = 1;
    for (int k = 1; k < areas; k++) odds += exp(logitShare(i, k - 1));
    Type logOdds = log(odds);
    nll += logBeta;
    for (int k = 0; k < areas; k++) {
      logShare(i, k) = (k ? logitShare(i, k - 1) : Type(0)) - logOdds;
      nll -= (density ? u(k) : u(k) - 1) * logShare(i, k);
    }
  }

  // Surveys. The penalised objective has the q of the relative series in closed form.
  vector<Type> residual(surveys.rows());
  Type logQ = 0, weight = 0;
  for (int i = 0; i < surveys.rows(); i++) {
    residual(i) = logEstimate(i) - log(total(surveys(i, 0))) - logShare(surveys(i, 3), surveys(i, 1));
    if (surveys(i, 2)) {
      logQ += residual(i) / (surveySd(i) * surveySd(i));
      weight += 1 / (surveySd(i) * surveySd(i));
    }
  }
  logQ = density ? logFreeQ : logQ / weight;
  for (int i = 0; i < surveys.rows(); i++) {
    Type z = (residual(i) - (surveys(i, 2) ? logQ : Type(0))) / surveySd(i);
    nll += z * z / 2;
  }

  // Carrying capacity and stock-recruitment.
  Type capacity = levels(0);
  for (int y = 1; y < years; y++) {
    Type females = femalesOf(N.row(y - 1), y - 1);
    if (adult.rows() > 0) phi = femalesOf(survivorship, y - 1);
    Type bracket = softFloor(1 + exp(logA) * (1 - exp(Type(COMPENSATION) * log(females / capacity))), 0.01);
    Type z = (log(N(y, 0)) - log(females / phi * bracket)) / recruitSd(y);
    Type step = (e(y - 1) - (y > 1 ? e(y - 2) : Type(0))) / CAPACITY_SD;
    nll += z * z / 2 + step * step / 2;
    capacity = exp(e(y - 1)) * (y <= knots(1)
        ? levels(0) + (levels(1) - levels(0)) * exp(exp(logGamma) * log(double(y) / knots(1)))
        : levels(1) + (levels(2) - levels(1)) * std::min(1.0, double(y - knots(1)) / (knots(2) - knots(1))));
  }

  // The normal terms' constants, and the Jacobian from log recruits to log survivors.
  if (density) {
    nll += (log(surveySd) + Type(HALF_LOG_TWO_PI)).sum();
    for (int y = 1; y < years; y++) {
      nll += log(recruitSd(y)) + std::log(CAPACITY_SD) + 2 * HALF_LOG_TWO_PI;
      nll += log(N(y, 0) * survivorship(std::min(ages - 1, years - 1 - y))) - logSurvivors(y - 1);
    }
  }

  REPORT(total);
  REPORT(predicted);
  REPORT(logQ);
  return nll;
}
