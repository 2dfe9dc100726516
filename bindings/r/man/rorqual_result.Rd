\name{rorqual_result}
\alias{rorqual_result}
\alias{as.data.frame.rorqual_result}
\alias{coef.rorqual_fit}
\alias{vcov.rorqual_fit}
\alias{confint.rorqual_fit}
\alias{logLik.rorqual_fit}
\alias{residuals.rorqual_fit}
\alias{fitted.rorqual_fit}
\alias{profile.rorqual_fit}
\alias{simulate.rorqual_fit}
\alias{update.rorqual_result}
\alias{nobs.rorqual_fit}
\alias{confint.rorqual_bootstrap}
\alias{confint.rorqual_sample}
\title{Methods for results}
\description{
  Every result answers \code{print} (the main results), \code{summary} (all of them, with what was assumed and the warnings), \code{\link[=rorqual_figures]{plot}} and
  \code{as.data.frame}. A profile answers \code{confint}; a bootstrap or posterior also \code{coef} and \code{vcov}; advice or a
  trial \code{coef}; and a fit the usual questions of a fitted model. \code{posterior::as_draws_df} takes a posterior.
}
\usage{
\method{as.data.frame}{rorqual_result}(x, row.names = NULL, optional = FALSE, ..., table = NULL)
\method{coef}{rorqual_fit}(object, ...)
\method{vcov}{rorqual_fit}(object, ...)
\method{confint}{rorqual_fit}(object, parm, level = 0.95, method = c("hessian", "profile"), ...)
\method{logLik}{rorqual_fit}(object, ...)
\method{residuals}{rorqual_fit}(object, type = NULL, ...)
\method{fitted}{rorqual_fit}(object, type = NULL, ...)
\method{profile}{rorqual_fit}(fitted, of, ...)
\method{simulate}{rorqual_fit}(object, nsim = 1, seed = NULL, ...)
\method{nobs}{rorqual_fit}(object, ...)
\method{update}{rorqual_result}(object, ...)
}
\arguments{
  \item{x, object, fitted}{A result.}
  \item{row.names, optional}{Not used.}
  \item{table}{The name of a table. By default the main one: the estimates, the points, the replicates or the draws.}
  \item{parm, of}{Names of quantities.}
  \item{level}{The confidence level.}
  \item{method}{A profile takes longer, and is the better interval. A limit that it does not reach is \code{NA}.}
  \item{type}{\code{"surveys"}, \code{"indices"}, \code{"observations"}, \code{"recruitment_series"} or \code{"compositions"}; by default the first that the fit has.}
  \item{nsim}{The number of data sets.}
  \item{seed}{By default drawn from R's generator.}
  \item{...}{Passed to \code{\link{rorqual_profile}}. For \code{update}, the arguments to change.}
}
\value{
  \code{coef}, \code{vcov} and \code{confint} cover the reported quantities, on their natural scale. Some are functions of
  others, so \code{vcov} is singular. The table \code{parameters} has every parameter.

  \code{update} repeats the call with the arguments that it is given, and the same seed. Its \code{scenario}, \code{set} and
  \code{fix} are laid over the earlier ones, and nested lists merge key by key. \code{out} is not kept. A fit with other choices
  starts from the earlier one, and makes its tables when they are first read or saved; see also \code{\link{rorqual_refit}}.

  \code{nobs} counts the surveys, index values, recruitments and age groups that were fitted.
  \code{logLik}, and so \code{AIC} and \code{BIC}, leaves out constants of the data. It warns if the objective is penalised or is no likelihood.

  \code{residuals} are standardised. \code{simulate} gives a list with the data frames of each data set, which are those of a
  bootstrap with the same seed.
}
\examples{
fit <- rorqual_fit(rorqual_example("fish"))
confint(fit, "SSB[last]", method = "profile")
BIC(fit, update(fit, set = list(M = 0.3)))
head(simulate(fit)$sim_1$indices)
}
