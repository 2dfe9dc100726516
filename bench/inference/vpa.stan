// The posterior of ADAPT-VPA, for constant M without ageing error. Indices count from 1.
// Ages are in groups of three. ln q has a flat prior and is integrated out in closed form.
functions {
  real soft_floor(real x, real at) { return x >= at ? x : at / (2 - x / at); }
}
data {
  int Y; int A; int sr; matrix[Y, A] C;
  int compositions; int groups; int comp[compositions, 4]; matrix[compositions, groups] obs; vector[2] lambda;
  int surveys; int survey[surveys, 4]; vector[surveys] logEst; vector[surveys] cv; int estimateQ;
  int areas; int surveyed; real walk; vector[sr * Y] sigmaR; int knot[3]; real tight;
  // The first `bounded` coordinates are uniform between their limits: M, two selectivities, then the logs of u, A, K and gamma.
  int bounded; vector[bounded] least; vector[bounded] most;
  int n; vector[n] centre; matrix[n, n] root;
}
parameters { vector[n] z; }
transformed parameters {
  vector[bounded] theta; real totalLast; real logDensity = 0;
  {
    vector[n] x = centre + root * z;
    int atT = bounded; int atP = atT + Y - sr; int atE = atP + surveyed * (areas - 1); int atA = 4 + (areas > 1) * areas;
    matrix[Y, A] N = rep_matrix(0, Y, A); matrix[surveyed, areas] logP = rep_matrix(0, surveyed, areas);
    vector[A] l; vector[surveys] resid; real up; real females; real logQ = 0; real weight = 0; vector[3] k; real e = 0;
    for (i in 1:bounded) {
      theta[i] = least[i] + (most[i] - least[i]) * inv_logit(x[i]);
      logDensity += log_inv_logit(x[i]) + log1m_inv_logit(x[i]);
    }
    up = exp(theta[1]);
    for (a in 1:A) l[a] = exp(-theta[1] * (a - 1));
    females = sum(l[7:A]) / 2;
    if (sr) k = exp(theta[(atA + 1):(atA + 3)]);
    if (sr) for (first in 1:A) {
      N[1, first] = k[1] / females * l[first];
      for (a in first:(A - 1)) {
        int y = a - first + 1;
        N[y + 1, a + 1] = (C[y, a] > 0 ? soft_floor(N[y, a] - C[y, a], 1) : N[y, a]) / up;
      }
    }
    for (c in (1 + sr):Y) {
      int last = min(A, Y - c + 1); real own = x[atT + c - sr]; real logR;
      if (sr) {
        int y = c - 1; real f = sum(N[y, 7:A]) / 2; real K = k[1];
        if (y > knot[2]) K = k[2] + (k[3] - k[2]) * fmin(1, (y - knot[2] + 0.0) / (knot[3] - knot[2]));
        else if (y > knot[1]) K = k[1] + (k[2] - k[1]) * pow((y - knot[1] + 0.0) / (knot[2] - knot[1]), exp(theta[atA + 4]));
        logR = log(f / females * soft_floor(1 + exp(theta[atA]) * (1 - pow(f / (K * exp(e)), 2.39)), 0.01));
        logDensity -= square((x[atE + y] - e) / 0.01) / 2;
        e = x[atE + y];
      }
      if (sr && sigmaR[c] < tight) {
        // A cohort that the curve all but fixes is sampled by its standardised residual.
        N[c, 1] = exp(logR + sigmaR[c] * own);
        for (a in 1:(last - 1)) N[c + a, a + 1] = (N[c + a - 1, a] - C[c + a - 1, a]) / up;
        if (N[c + last - 1, last] <= C[c + last - 1, last]) reject("a catch exceeds its cohort");
        logDensity -= square(own) / 2;
      } else {
        N[c + last - 1, last] = exp(own - theta[1] * (last - 1)) + C[c + last - 1, last];
        for (back in 1:(last - 1)) { int a = last - back; N[c + a - 1, a] = fma(N[c + a, a + 1], up, C[c + a - 1, a]); }
        logDensity += own - log(N[c, 1]);
        if (sr) logDensity -= square((log(N[c, 1]) - logR) / sigmaR[c]) / 2;
      }
    }
    if (!sr) logDensity -= dot_self(log(N[2:Y, 1]) - log(N[1:(Y - 1), 1])) / (2 * square(walk));
    for (i in 1:compositions) {
      int lo = comp[i, 3]; int hi = comp[i, 4]; vector[hi - lo + 1] p;
      for (b in lo:hi) {
        p[b - lo + 1] = sum(N[comp[i, 1], (3 * b - 2):(3 * b)]);
        if (b <= (comp[i, 2] == 1 ? 7 : 2)) p[b - lo + 1] *= theta[1 + comp[i, 2]];
      }
      logDensity += lambda[comp[i, 2]] * obs[i, lo:hi] * log(p / sum(p));
    }
    if (areas > 1) {
      vector[areas] u = exp(theta[4:(3 + areas)]);
      for (i in 1:surveyed) {
        logP[i] = log_softmax(append_row(0, segment(x, atP + (i - 1) * (areas - 1) + 1, areas - 1)))';
        logDensity += logP[i] * u;
      }
      logDensity += surveyed * (lgamma(sum(u)) - sum(lgamma(u)));
    }
    for (i in 1:surveys) {
      resid[i] = logEst[i] - log(sum(N[survey[i, 1]])) - logP[survey[i, 4], survey[i, 2]];
      if (estimateQ && survey[i, 3] == 2) { logQ += resid[i] / square(cv[i]); weight += 1 / square(cv[i]); }
    }
    if (estimateQ) logQ /= weight;
    for (i in 1:surveys) logDensity -= square((resid[i] - (survey[i, 3] - 1) * logQ) / cv[i]) / 2;
    totalLast = sum(N[Y]);
  }
}
model { target += logDensity; }
