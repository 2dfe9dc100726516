\name{rorqual_refit}
\alias{rorqual_refit}
\title{Fit many data sets at once}
\description{
  Fits a model to each of many data sets or settings, on the engine's threads. Each fit starts from the model's own, and searches
  in full unless its optimum lies near that one.
}
\usage{
rorqual_refit(model, sets, limits = FALSE, ..., scenario = NULL, set = list(), fix = list())
}
\arguments{
  \item{model}{What \code{\link{rorqual_model}} takes or returns, or an earlier result.}
  \item{sets}{A list with a \code{set} for each fit, as in \code{list(list(index_values = a), list(index_values = b))}.}
  \item{limits}{Whether to add standard errors and limits.}
  \item{...}{\code{level} and \code{threads}.}
  \item{scenario, set, fix}{Choices for all of them, as in \code{\link{rorqual_model}}.}
}
\value{
  A list of data frames, whose column \code{set} has the names or places of \code{sets}. \code{refits} has a row for each, with
  its objective, reported quantities and warnings, or why it failed. With \code{limits}, \code{estimates} has a fit's table for each.
}
\examples{
fit <- rorqual_fit("fish")
sets <- lapply(simulate(fit, 5, seed = 1), function(data) list(index_values = data$indices))
rorqual_refit(fit, sets)$refits[1:6]
}
