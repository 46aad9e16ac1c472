/**
 * Makes layers of the files of a Spring Cloud Config repository, so that they answer as Spring's
 * server would.
 */
@NullMarked
package io.multikey.transfer.spring;

import org.jspecify.annotations.NullMarked;
