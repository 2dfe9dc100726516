\name{predict.rorqual_fit}
\alias{predict.rorqual_fit}
\title{The fitted series}
\description{Abundance, recruits and the other series of a fit. For years to come, see \code{\link{rorqual_advise}}.}
\usage{
\method{predict}{rorqual_fit}(object, series = NULL, level = 0.95, ...)
}
\arguments{
  \item{object}{A fit.}
  \item{series}{Names such as \code{"total"} or \code{"SSB"}; by default all.}
  \item{level}{The confidence level.}
  \item{...}{Must be empty.}
}
\value{A data frame with a row for each year or age. The limits come from the standard errors, and are lognormal where the value is positive.}
\examples{
tail(predict(rorqual_fit("fish"), "SSB", level = 0.9))
}
