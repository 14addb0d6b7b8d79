# A class of Android's framework is missing only where it is used, and the rest of the class runs.
# expect: no activity
# expect: java.lang.NoClassDefFoundError: android/util/Log
# expect: java.lang.ArithmeticException: / by zero

.class public Lsmali/MissingFramework;
.super Ljava/lang/Object;

.field static context:Landroid/content/Context;

.method static describe(Landroid/app/Activity;Z)Ljava/lang/String;
    .locals 1
    sput-object p0, Lsmali/MissingFramework;->context:Landroid/content/Context;
    const-string v0, "no activity"
    if-eqz p1, :done
    invoke-virtual {p0}, Landroid/content/Context;->getPackageName()Ljava/lang/String;
    move-result-object v0
    new-instance v0, Landroid/os/RemoteException;
    invoke-direct {v0}, Landroid/os/RemoteException;-><init>()V
    throw v0
    :done
    return-object v0
.end method

.method public static main([Ljava/lang/String;)V
    .locals 2
    const/4 v1, 0
    :try
    invoke-static {v1, v1}, Lsmali/MissingFramework;->describe(Landroid/app/Activity;Z)Ljava/lang/String;
    move-result-object v0
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    invoke-static {v0, v0}, Landroid/util/Log;->d(Ljava/lang/String;Ljava/lang/String;)I
    :end
    .catch Ljava/lang/NoClassDefFoundError; {:try .. :end} :caught
    return-void
    :caught
    move-exception v0
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    # A handler of a missing class catches nothing.
    :second
    div-int/2addr v1, v1
    :second_end
    .catch Landroid/os/RemoteException; {:second .. :second_end} :never
    .catch Ljava/lang/ArithmeticException; {:second .. :second_end} :divided
    :never
    return-void
    :divided
    move-exception v0
    invoke-static {v0}, Lprobe/Out;->print(Ljava/lang/Object;)V
    return-void
.end method
