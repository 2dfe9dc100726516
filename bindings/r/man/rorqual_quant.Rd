\name{rorqual_quant}
\alias{rorqual_quant}
\alias{FLR}
\title{To and from FLR}
\description{
  Gives a result's series or table by age as the data frame that FLCore's \code{as.FLQuant} takes.
}
\usage{
rorqual_quant(x, what, option = NULL)
}
\arguments{
  \item{x}{A fit; or advice or a trial, made with \code{paths = TRUE}.}
  \item{what}{\code{"stock.n"}, \code{"harvest"}, \code{"catch.n"}, \code{"ssb"}, \code{"fbar"} or \code{"rec"}, or the result's own name
    for a series.}
  \item{option}{The catch option, where there are several.}
}
\details{
  A model takes FLR's objects as they are, without FLCore: \code{list(model = "state-space", stock = stk, index_values = idx)}
  with an FLStock and FLIndices, and an FLQuant for any table. Other keys override the slots. An FLStock alone is an assessment
  made elsewhere, whose iterations become the simulations of \code{\link{rorqual_advise}}. Otherwise several iterations, units, seasons
  or areas are refused. The key \code{sam} takes a SAM configuration as a list. The manual's page \code{flr.md} lists each slot.
}
\value{
  A data frame with the columns \code{age}, \code{year}, \code{unit}, \code{season}, \code{area}, \code{iter} and \code{data}.
  A simulation is an \code{iter}.
}
\examples{
tail(rorqual_quant(rorqual_fit("fish"), "harvest"))
}
