package org.rorqual.internal.solve;

/** The curvature at a point gives no covariance. The message is written for the user. */
public final class NoCovarianceException extends Exception {
    private static final long serialVersionUID = 1;

    public NoCovarianceException(String message) {
        super(message);
    }
}
