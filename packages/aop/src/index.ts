export { createAdviceDecorator, type AdviceDecoratorSpec } from './advice/advice-decorator';
export { After, AfterReturning, AfterThrowing, Around, Aspect, Before } from './advice/aspect';
export type { AdviceOptions, PointcutLike } from './advice/aspect';
export type { JoinPoint, ProceedingJoinPoint } from './advice/join-point';
export { Async, AsyncUncaughtExceptionHandler } from './async/async';
export { TaskExecutor, type TaskExecutorOptions } from './async/task-executor';
export { EnableAspectJAutoProxy, EnableAsync } from './enable';
export type { MethodSignature } from './pointcuts/method-signature';
export { Pointcut } from './pointcuts/pointcut';
