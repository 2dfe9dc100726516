\name{rorqual_model}
\alias{rorqual_model}
\alias{rorqual_run}
\title{Open a model file and analyse it}
\description{
  The engine comes from the unpacked rorqual archive, which is found through the environment variable
  \code{RORQUAL_HOME} or through \code{rorqual} on the path.
}
\usage{
rorqual_model(file, scenario = NULL, set = list(), fix = list())
rorqual_run(model, command, ...)
}
\arguments{
  \item{file}{The model file.}
  \item{scenario}{The name of one of its scenarios.}
  \item{set}{A named list of keys to override.}
  \item{fix}{A named list of quantities to hold fixed.}
  \item{model}{The result of \code{rorqual_model}.}
  \item{command}{One of \code{"check"}, \code{"fit"}, \code{"profile"}, \code{"bootstrap"}, \code{"selftest"},
    \code{"retro"} and \code{"compare"}.}
  \item{...}{Options as on the command line: \code{of}, \code{points}, \code{level}, \code{n}, \code{seed}, \code{inner},
    \code{search}, \code{peels}, \code{threads}, \code{out}.}
}
\value{
  \code{rorqual_model} gives \code{par} (the starting values), \code{fn}, \code{gr} and \code{he} as TMB does, with the
  bounds \code{lower} and \code{upper}, and the function \code{optimum}. The objective has the fit's weights.

  \code{rorqual_run} gives a list of data frames, one for each table of the result, and the JSON object as \code{json}.
}
