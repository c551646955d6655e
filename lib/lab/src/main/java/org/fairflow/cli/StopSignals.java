package org.fairflow.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Turns the first Ctrl-C or termination signal into an interrupt, so that a solve can write its
 * best answer; a second one ends the program. A shutdown hook would not do: it runs beside the
 * hooks that clean up. The JDK's only signal API draws a compiler warning, hence the reflection.
 */
final class StopSignals {
  private final Map<Object, Object> earlierHandlers = new ConcurrentHashMap<>();
  private Method install;

  private StopSignals() {}

  /** Runs work on this thread, which a stop signal meanwhile interrupts. */
  static <T> T interrupt(Supplier<T> work) {
    StopSignals signals = new StopSignals();
    signals.redirect(Thread.currentThread());
    try {
      return work.get();
    } finally {
      signals.restore();
    }
  }

  private void redirect(Thread worker) {
    Consumer<Object> stop =
        signal -> {
          restore();
          worker.interrupt();
        };
    try {
      Class<?> signalType = Class.forName("sun.misc.Signal");
      Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
      Method accept = Consumer.class.getMethod("accept", Object.class);
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              handlerType, MethodHandles.publicLookup().unreflect(accept).bindTo(stop));
      install = signalType.getMethod("handle", signalType, handlerType);
      for (String name : List.of("INT", "TERM")) {
        Object signal = signalType.getConstructor(String.class).newInstance(name);
        earlierHandlers.put(signal, install.invoke(null, signal, handler));
      }
    } catch (ReflectiveOperationException e) {
      restore(); // as under -Xrs, where signals keep their usual meaning
    }
  }

  private void restore() {
    try {
      for (Map.Entry<Object, Object> earlier : earlierHandlers.entrySet()) {
        install.invoke(null, earlier.getKey(), earlier.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a signal handler that was replaced cannot be put back", e);
    }
  }
}
