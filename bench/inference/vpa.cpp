// ADAPT-VPA as docs/models.md defines it, in TMB: the independent answer and the speed baseline.
#define TMB_LIB_INIT R_init_vpa
#include <TMB.hpp>

// Equal to x above `at`; below it, stays positive and keeps its first derivative.
template <class Type> Type softFloor(Type x, double at) {
  Type e(at), low = CppAD::CondExpLt(x, e, x, e);
  return CppAD::CondExpGe(x, e, x, e / (Type(2) - low / e));
}

template <class Type> Type objective_function<Type>::operator()() {
  DATA_MATRIX(C);         // year x age, from the first cohort's birth year
  DATA_INTEGER(firstFree);  // row in which the first estimated cohort is age 1
  DATA_MATRIX(Mbasis);    // age x mortality parameter
  DATA_IMATRIX(selIndex); // age x fleet, -1 where selectivity is 1
  DATA_MATRIX(E);         // read age x true age; 0 x 0 without ageing error
  DATA_IMATRIX(comp);     // row, fleet, lowest age, highest age
  DATA_MATRIX(obs);       // composition x bin: numbers aged
  DATA_INTEGER(width);    // ages in a bin
  DATA_IMATRIX(survey);   // row, area, series, row of p
  DATA_VECTOR(logEst); DATA_VECTOR(sd);
  DATA_INTEGER(estimateQ);
  DATA_SCALAR(u1); DATA_SCALAR(smoothSd);
  DATA_VECTOR(sigmaR);    // empty without stock-recruitment
  DATA_IVECTOR(knot);
  DATA_INTEGER(density);  // 1: a joint density of data and latent values, with the spreads in logSpread
  PARAMETER_VECTOR(logM); PARAMETER_VECTOR(logT); PARAMETER_VECTOR(logSel);
  PARAMETER_MATRIX(logitP); PARAMETER_VECTOR(logU);
  PARAMETER(logA); PARAMETER_VECTOR(logK); PARAMETER(logGamma); PARAMETER_VECTOR(eps);
  PARAMETER_VECTOR(logSpread);  // concentration, sampled_sd, recruitment_walk_sd, cv_add
  PARAMETER(logFreeQ);           // in a density, q is a parameter
  PARAMETER_VECTOR(lambda);  // never optimised: a parameter so that reweighting needs no new tape

  int Y = C.rows(), A = C.cols();
  bool sr = sigmaR.size() > 0, walk = asDouble(smoothSd) > 0;
  Type normal = 0.5 * log(2 * M_PI);
  if (density) {
    vector<Type> spread = exp(logSpread);
    u1 = spread(0); smoothSd = spread(2);
    sigmaR = Type(0.01) + (sigmaR - Type(0.01)) / Type(0.29) * (spread(1) - Type(0.01));
    sd = sqrt(sd * sd + spread(3) * spread(3));
  }
  vector<Type> M = Mbasis * exp(logM).matrix(), up = exp(M), l(A);
  l(0) = 1;
  for (int a = 1; a < A; a++) l(a) = l(a - 1) / up(a - 1);
  Type females = Type(0.5) * l.tail(A - 6).sum();
  matrix<Type> N(Y, A); N.setZero();
  for (int c = firstFree; c < Y; c++) {
    int last = std::min(A - 1, Y - 1 - c);
    N(c + last, last) = exp(logT(c - firstFree)) + C(c + last, last);
    for (int a = last - 1; a >= 0; a--) N(c + a, a) = N(c + a + 1, a + 1) * up(a) + C(c + a, a);
  }
  if (sr) for (int a0 = 0; a0 < A; a0++) {
    N(0, a0) = exp(logK(0)) / females * l(a0);
    for (int y = 1; a0 + y < A; y++) {
      Type left = N(y - 1, a0 + y - 1) - C(y - 1, a0 + y - 1);
      N(y, a0 + y) = (asDouble(C(y - 1, a0 + y - 1)) > 0 ? softFloor(left, 1.0) : left) / up(a0 + y - 1);
    }
  }
  vector<Type> total = N.rowwise().sum(), part(6); part.setZero();

  matrix<Type> S(A, selIndex.cols()), rho(obs.rows(), obs.cols()); rho.setZero();
  vector<Type> sel = exp(logSel);
  for (int a = 0; a < A; a++) for (int f = 0; f < S.cols(); f++) S(a, f) = selIndex(a, f) < 0 ? Type(1) : sel(selIndex(a, f));
  for (int i = 0; i < comp.rows(); i++) {
    int y = comp(i, 0), f = comp(i, 1), lo = comp(i, 2), hi = comp(i, 3);
    vector<Type> avail(A);
    for (int a = 0; a < A; a++) avail(a) = S(a, f) * N(y, a);
    Type sum = 0, n = 0;
    for (int a = lo; a <= hi; a++) {
      Type v = 0;
      if (E.rows() == 0) v = avail(a);
      else for (int t = 0; t < A; t++) if (asDouble(E(a, t)) > 1e-16) v += E(a, t) * avail(t);
      rho(i, a / width) += v; sum += v;
    }
    for (int b = lo / width; b <= hi / width; b++) n += obs(i, b);
    for (int b = lo / width; b <= hi / width; b++) {
      rho(i, b) /= sum;
      if (asDouble(obs(i, b)) > 0) part(1) -= lambda(f) * obs(i, b) * log(rho(i, b) * n / obs(i, b));
    }
  }

  int areas = logitP.cols() + 1;
  matrix<Type> logP(logitP.rows(), areas); logP.setZero();
  if (areas > 1) {
    vector<Type> u(areas); u(0) = u1; u.tail(areas - 1) = exp(logU);
    Type norm = -lgamma(u.sum());
    for (int k = 0; k < areas; k++) norm += lgamma(u(k));
    for (int i = 0; i < logitP.rows(); i++) {
      Type z = 1;
      for (int k = 1; k < areas; k++) z += exp(logitP(i, k - 1));
      z = log(z); part(2) += norm;
      for (int k = 0; k < areas; k++) {
        logP(i, k) = (k ? logitP(i, k - 1) : Type(0)) - z;
        part(2) -= (u(k) - Type(1 - density)) * logP(i, k);
      }
    }
  }
  vector<Type> resid(survey.rows());
  Type logQ = 0, weight = 0;
  for (int i = 0; i < survey.rows(); i++) {
    resid(i) = logEst(i) - log(total(survey(i, 0))) - logP(survey(i, 3), survey(i, 1));
    if (estimateQ && survey(i, 2)) { logQ += resid(i) / (sd(i) * sd(i)); weight += 1 / (sd(i) * sd(i)); }
  }
  if (estimateQ) logQ = density ? logFreeQ : logQ / weight;
  for (int i = 0; i < survey.rows(); i++) {
    resid(i) = (resid(i) - (survey(i, 2) ? logQ : Type(0))) / sd(i);
    part(0) += resid(i) * resid(i) / 2;
    if (density) part(0) += log(sd(i)) + normal;
  }

  vector<Type> K(Y), logR(Y); K.setZero(); logR.setZero();
  for (int y = firstFree; y < Y; y++) logR(y) = log(N(y, 0));
  if (sr) {
    vector<Type> k = exp(logK);
    for (int y = 0; y < Y; y++) {
      if (y <= knot(0)) K(y) = k(0);
      else if (y <= knot(1)) K(y) = k(0) + (k(1) - k(0)) * exp(exp(logGamma) * log(double(y - knot(0)) / (knot(1) - knot(0))));
      else K(y) = k(1) + (k(2) - k(1)) * std::min(1.0, double(y - knot(1)) / (knot(2) - knot(1)));
      if (y) {
        K(y) *= exp(eps(y - 1));
        Type step = (eps(y - 1) - (y > 1 ? eps(y - 2) : Type(0))) / 0.01;
        part(4) += step * step / 2;
        Type f = Type(0.5) * N.row(y - 1).tail(A - 6).sum();
        Type rate = softFloor(1 + exp(logA) * (1 - exp(Type(2.39) * log(f / K(y - 1)))), 0.01);
        Type z = (logR(y) - log(f / females * rate)) / sigmaR(y);
        part(3) += z * z / 2;
        if (density) { part(3) += log(sigmaR(y)) + normal; part(4) += log(0.01) + normal; }
      }
    }
  }
  if (walk) for (int y = firstFree + 1; y < Y; y++) {
    Type z = (logR(y) - logR(y - 1)) / smoothSd;
    part(5) += z * z / 2;
    if (density) part(5) += log(smoothSd) + normal;
  }
  // The density is of log recruitment, and the parameters are log survivors.
  if (density) for (int c = firstFree; c < Y; c++)
    part(sr ? 3 : 5) -= logT(c - firstFree) - log(l(std::min(A - 1, Y - 1 - c))) - logR(c);
  REPORT(N); REPORT(rho); REPORT(resid); REPORT(part); REPORT(K); REPORT(M); REPORT(logQ);
  return part.sum();
}
