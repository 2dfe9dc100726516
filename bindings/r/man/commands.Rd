\name{rorqual_fit}
\alias{rorqual_fit}
\alias{rorqual_profile}
\alias{rorqual_bootstrap}
\alias{rorqual_sample}
\alias{rorqual_retro}
\alias{rorqual_compare}
\alias{rorqual_selftest}
\alias{rorqual_crosstest}
\alias{rorqual_advise}
\alias{rorqual_trial}
\alias{rorqual_assess}
\alias{rorqual_check}
\alias{rorqual_merge}
\title{Analyse a model}
\description{
  One function for each command. A long run shows its progress if \code{getOption("rorqual.progress", interactive())} is true,
  and can be interrupted. With \code{out}, the same call then resumes it. The engine's warnings are R warnings.
}
\usage{
rorqual_fit(model, ...)
rorqual_profile(model, of, ...)
rorqual_bootstrap(model, n = 1000, seed = NULL, ...)
rorqual_sample(model, seed = NULL, ...)
rorqual_selftest(model, n = 100, seed = NULL, ...)
rorqual_crosstest(model, n = 1000, among = NULL, seed = NULL, ...)
rorqual_retro(model, ...)
rorqual_compare(model, ..., files = NULL, vary = NULL)
rorqual_advise(model, n = NULL, seed = NULL, ..., tune = NULL, to = NULL)
rorqual_trial(model, n = NULL, seed = NULL, ..., vary = NULL, tune = NULL, to = NULL)
rorqual_assess(model, n = 100, seed = NULL, ...)
rorqual_check(model, ...)
rorqual_merge(folders, ...)
}
\arguments{
  \item{model}{What \code{\link{rorqual_model}} takes or returns, or an earlier result.}
  \item{of}{The name of a quantity, or two for a surface.}
  \item{n}{The number of replicates. For advice or a trial it is by default the model's \code{projection.simulations}.}
  \item{seed}{By default, that of the folder \code{out} if it has one, and otherwise one drawn from R's generator. Shards must
    be given the same seed.}
  \item{among}{\code{"base"} and the names of scenarios. By default, all.}
  \item{files}{Further model files to set beside the first. \code{model} may also name several.}
  \item{vary}{A named list of the values of each key, or of each quantity to fix, as in \code{list(fit_age = c(30, 45), M = 3:9 / 100)}.}
  \item{tune, to}{An option's key, and the target that it is to meet, as in \code{tune = "rule.f", to = c(rule.ever_below_limit = 0.05)}.}
  \item{folders}{The \code{out} folder of each shard.}
  \item{...}{\code{scenario}, \code{set} and \code{fix}, as in \code{\link{rorqual_model}}, except in a merge; \code{out}, a folder for the
    tables and a report; \code{overwrite}, whether to replace the run that it holds; \code{threads};
    and the arguments below.}
}
\details{
  \tabular{lll}{
    \code{level} \tab fit, profile, bootstrap, sample \tab The level of the intervals \cr
    \code{points} \tab profile \tab The points on the curve \cr
    \code{search} \tab bootstrap, selftest, crosstest \tab Whether each refit searches for other optima \cr
    \code{shard} \tab The same, and trial \tab A part of the replicates, such as \code{"2/8"} \cr
    \code{inner} \tab selftest \tab The bootstrap replicates within each \cr
    \code{chains}, \code{draws}, \code{warmup} \tab sample \tab The length of the run \cr
    \code{accept}, \code{depth} \tab sample \tab As Stan's \code{adapt_delta} and \code{max_treedepth} \cr
    \code{peels} \tab retro, assess \tab The years to drop \cr
    \code{rank} \tab compare, crosstest \tab Whether to rank by AIC \cr
    \code{profile} \tab compare, assess \tab Quantities that get profile limits \cr
    \code{leave_one_out} \tab compare \tab Whether to refit without each series \cr
    \code{from} \tab advise, trial \tab The folder \code{out} of a \code{rorqual_sample}, to start from \cr
    \code{paths} \tab advise, trial \tab Whether to keep every simulation
  }
  \code{rorqual_assess} gives the fit, its diagnostics and any advice at once. Its table \code{checks} says what passed.

  Given one model, \code{rorqual_compare} fits its scenarios. Given several fits, models or files, or a list of them, it sets
  them side by side under their names, each with its own choices.
}
\value{
  A list with a data frame for each table, the JSON object as \code{json}, and the \code{model}. See
  \link{rorqual_result} for its methods.
}
\examples{
fit <- rorqual_fit(rorqual_example("depleted-whale"))
fit
plot(rorqual_profile(fit, "MSYR_1plus"))
rorqual_compare(fit, lost = update(fit, scenario = "struck-and-lost"))
}
