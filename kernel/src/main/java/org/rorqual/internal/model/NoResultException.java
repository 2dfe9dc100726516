package org.rorqual.internal.model;

import org.rorqual.internal.solve.NoCovarianceException;

/** The input is valid but gives no usable result. The message is written for the user. */
public final class NoResultException extends IllegalStateException implements Message.Raised {
    private static final long serialVersionUID = 1;

    private final String template;

    public NoResultException(String template) {
        super(Message.plain(template));
        this.template = template;
    }

    public NoResultException(NoCovarianceException cause) {
        super(cause.getMessage(), cause);
        template = String.valueOf(cause.getMessage());
    }

    @Override
    public String template() {
        return template;
    }
}
