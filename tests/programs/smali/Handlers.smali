# Handlers that ignore their exception or are fallen into, and locks that do not nest.
# expect: 7
# expect: 12
# expect: -1
# expect: 0
# expect: 1
# expect: class java.lang.IllegalMonitorStateException

.class public Lsmali/Handlers;
.super Ljava/lang/Object;

.method public static main([Ljava/lang/String;)V
    .locals 4
    const/4 v0, 7
    const/4 v1, 0
    :try
    # A throw leaves the destination as it was.
    div-int v0, v0, v1
    const-string v0, "unreached"
    return-void
    :end
    .catchall {:try .. :end} :ignored
    :ignored
    invoke-static {v0}, Lprobe/Out;->print(I)V
    const-string v2, "12"
    invoke-static {v2}, Lsmali/Handlers;->parse(Ljava/lang/String;)I
    move-result v0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    const-string v3, "twelve"
    invoke-static {v3}, Lsmali/Handlers;->parse(Ljava/lang/String;)I
    move-result v0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    monitor-enter v2
    monitor-enter v3
    monitor-exit v2
    invoke-static {v2}, Ljava/lang/Thread;->holdsLock(Ljava/lang/Object;)Z
    move-result v0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    invoke-static {v3}, Ljava/lang/Thread;->holdsLock(Ljava/lang/Object;)Z
    move-result v0
    invoke-static {v0}, Lprobe/Out;->print(I)V
    monitor-exit v3
    :unlock
    monitor-exit v3
    :unlocked
    .catch Ljava/lang/Error; {:unlock .. :unlocked} :either
    .catch Ljava/lang/RuntimeException; {:unlock .. :unlocked} :either
    return-void
    :either
    move-exception v0
    invoke-static {v0}, Lprobe/Out;->classOf(Ljava/lang/Object;)V
    return-void
.end method

# The range ends between the call and its move-result, and the code runs on into the handler.
.method static parse(Ljava/lang/String;)I
    .locals 1
    const/4 v0, -1
    :try
    invoke-static {p0}, Ljava/lang/Integer;->parseInt(Ljava/lang/String;)I
    :end
    .catch Ljava/lang/NumberFormatException; {:try .. :end} :done
    move-result v0
    :done
    return v0
.end method
