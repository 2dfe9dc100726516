\name{rorqual-package}
\alias{rorqual-package}
\alias{rorqual}
\docType{package}
\title{Catch-at-age assessment of whale and fish stocks}
\description{
  Fits ADAPT-VPA, BALEEN II, Tanaka's average mortality, tuned VPAs and SAM's state-space model. From a fit it gives intervals, diagnostics, catch advice and
  closed-loop trials.
}
\details{
  \tabular{ll}{
    \code{\link{rorqual_model}} \tab A model from a file, a bundled example, or a list with data frames \cr
    \code{\link{rorqual_fit}} \tab The fit, and every other analysis \cr
    \link{rorqual_result} \tab \code{coef}, \code{confint}, \code{update} and the other methods \cr
    \code{\link{rorqual_quant}} \tab To and from FLR \cr
    \code{vignette("rorqual")} \tab From SAM's files to an option table and a tested rule \cr
    \code{vignette("vpa", "rorqual")} \tab A tuned VPA, from data frames to advice and a trial \cr
    \code{vignette("whales", "rorqual")} \tab A whale stock, from data frames to a posterior
  }
  An install from git has the vignettes without their output. The manual, in the folder \code{docs} of
  the repository, lists every key of a model.
}
\examples{
fit <- rorqual_fit("fish")
fit
rorqual_advise(fit, n = 100)
}
