# Every form of invoke, and the constants and array forms that only DEX has.
# expect: 42
# expect: 100
# expect: []
# expect: class smali.Calls
# expect: [[4, 3, 3, 4, 3]]
# expect: [[[4, 3, 3, 4, 3], [], null]]
# expect: (int,String[])double
# expect: 84
# expect: 100
# expect: 1.5
# expect: 2.5
# expect: 336

.class public Lsmali/Calls;
.super Ljava/util/ArrayList;

.method public constructor <init>(IJ)V
    .locals 0
    invoke-direct/range {p0 .. p0}, Ljava/util/ArrayList;-><init>()V
    return-void
.end method

.method public size()I
    .locals 1
    invoke-super/range {p0 .. p0}, Ljava/util/ArrayList;->size()I
    move-result v0
    add-int/lit8 v0, v0, 100
    return v0
.end method

.method private mix(IJ)J
    .locals 2
    int-to-long v0, p1
    sub-long/2addr v0, p2
    return-wide v0
.end method

.method static twice(J)J
    .locals 0
    add-long/2addr p0, p0
    return-wide p0
.end method

.method static link(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;F)Ljava/lang/invoke/CallSite;
    .locals 1
    invoke-static {p4}, Lprobe/Out;->print(F)V
    new-instance v0, Ljava/lang/invoke/ConstantCallSite;
    invoke-direct {v0, p3}, Ljava/lang/invoke/ConstantCallSite;-><init>(Ljava/lang/invoke/MethodHandle;)V
    return-object v0
.end method

.method public static main([Ljava/lang/String;)V
    .locals 24
    new-instance v20, Lsmali/Calls;
    const/16 v21, 50
    const-wide/16 v22, 8
    invoke-direct/range {v20 .. v23}, Lsmali/Calls;-><init>(IJ)V
    invoke-direct/range {v20 .. v23}, Lsmali/Calls;->mix(IJ)J
    move-result-wide v0
    invoke-static {v0, v1}, Lprobe/Out;->print(J)V
    invoke-interface/range {v20 .. v20}, Ljava/util/List;->size()I
    move-result v2
    invoke-static {v2}, Lprobe/Out;->print(I)V
    invoke-virtual/range {v20 .. v20}, Ljava/lang/Object;->toString()Ljava/lang/String;
    move-result-object v2
    invoke-static {v2}, Lprobe/Out;->print(Ljava/lang/Object;)V
    invoke-static/range {}, Ljava/lang/System;->lineSeparator()Ljava/lang/String;
    move-object/from16 v15, v20
    invoke-interface {v15}, Ljava/util/List;->getClass()Ljava/lang/Class;
    move-result-object v2
    invoke-static {v2}, Lprobe/Out;->print(Ljava/lang/Object;)V
    const/4 v3, 3
    const/4 v4, 4
    filled-new-array {v4, v3, v3, v4, v3}, [I
    move-result-object v2
    invoke-static {v2}, Lprobe/Out;->elements(Ljava/lang/Object;)V
    filled-new-array {}, [Ljava/lang/String;
    move-result-object v3
    const/4 v4, 0
    filled-new-array/range {v2 .. v4}, [Ljava/lang/Object;
    move-result-object v2
    invoke-static {v2}, Lprobe/Out;->elements(Ljava/lang/Object;)V
    const-method-type v2, (I[Ljava/lang/String;)D
    invoke-static {v2}, Lprobe/Out;->print(Ljava/lang/Object;)V
    const-method-handle v2, invoke-static@Lsmali/Calls;->twice(J)J
    invoke-polymorphic {v2, v0, v1}, Ljava/lang/invoke/MethodHandle;->invokeExact([Ljava/lang/Object;)Ljava/lang/Object;, (J)J
    move-result-wide v0
    invoke-static {v0, v1}, Lprobe/Out;->print(J)V
    move-object/from16 v20, v2
    invoke-polymorphic/range {v20 .. v21}, Ljava/lang/invoke/MethodHandle;->invoke([Ljava/lang/Object;)Ljava/lang/Object;, (I)Ljava/lang/Object;
    move-result-object v2
    invoke-static {v2}, Lprobe/Out;->print(Ljava/lang/Object;)V
    invoke-custom {v0, v1}, call_site_0("first", (J)J, invoke-static@Lsmali/Calls;->twice(J)J, 1.5f)@Lsmali/Calls;->link(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;F)Ljava/lang/invoke/CallSite;
    move-result-wide v22
    invoke-custom/range {v22 .. v23}, call_site_1("second", (J)J, invoke-static@Lsmali/Calls;->twice(J)J, 2.5f)@Lsmali/Calls;->link(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;Ljava/lang/invoke/MethodType;Ljava/lang/invoke/MethodHandle;F)Ljava/lang/invoke/CallSite;
    move-result-wide v0
    invoke-static {v0, v1}, Lprobe/Out;->print(J)V
    return-void
.end method
