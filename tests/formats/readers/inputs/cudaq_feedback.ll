; ModuleID = 'LLVMDialectModule'
source_filename = "LLVMDialectModule"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"

@cstr.00 = private constant [1 x i8] zeroinitializer

define i1 @__nvqpp__mlirgen__fb..0x7f2efb8cd810() {
  %1 = call ptr @__quantum__rt__qubit_allocate()
  %2 = call ptr @__quantum__rt__qubit_allocate()
  %3 = call ptr @__quantum__rt__qubit_allocate()
  call void (i64, i64, i64, i64, ptr, ...) @generalizedInvokeWithRotationsControlsTargets(i64 0, i64 0, i64 2, i64 1, ptr @__quantum__qis__x__ctl, ptr %1, ptr %2, ptr %3)
  call void @__quantum__qis__h(ptr %3)
  %4 = call i64 @__quantum__qis__mz_handle__to__register(ptr %3, ptr @cstr.00)
  %5 = inttoptr i64 %4 to ptr
  %6 = call i1 @__quantum__rt__read_result(ptr %5)
  br i1 %6, label %7, label %8

7:                                                ; preds = %0
  call void (i64, i64, i64, i64, ptr, ...) @generalizedInvokeWithRotationsControlsTargets(i64 0, i64 0, i64 1, i64 1, ptr @__quantum__qis__z__ctl, ptr %1, ptr %2)
  br label %8

8:                                                ; preds = %7, %0
  call void @__quantum__qis__reset(ptr %3)
  %9 = call i64 @__quantum__qis__mz_handle__to__register(ptr %1, ptr @cstr.00)
  %10 = inttoptr i64 %9 to ptr
  %11 = call i1 @__quantum__rt__read_result(ptr %10)
  call void @__quantum__rt__qubit_release(ptr %1)
  call void @__quantum__rt__qubit_release(ptr %2)
  call void @__quantum__rt__qubit_release(ptr %3)
  ret i1 %11
}

declare ptr @__quantum__rt__qubit_allocate()

declare void @__quantum__rt__qubit_release(ptr)

declare void @__quantum__qis__x__ctl(ptr, ptr)

declare void @__quantum__qis__z__ctl(ptr, ptr)

declare void @generalizedInvokeWithRotationsControlsTargets(i64, i64, i64, i64, ptr, ...)

declare void @__quantum__qis__h(ptr)

declare void @__quantum__qis__reset(ptr)

declare i64 @__quantum__qis__mz_handle__to__register(ptr, ptr)

declare i1 @__quantum__rt__read_result(ptr)

!llvm.module.flags = !{!0}

!0 = !{i32 2, !"Debug Info Version", i32 3}
