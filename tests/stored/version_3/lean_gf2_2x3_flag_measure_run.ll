; Gaussian elimination: lean, 2x3 over GF(2), flag, measure
; Entry (i, k) is qubit 3 i + k of matrix.
; ok is flipped if every pivot is found.
; ge-export: {"format_version": 3, "version": "0.2.0", "options": {"field": "2", "modulus": null, "shape": "2x3", "construction": "lean", "pivots": 2, "reduce": false, "flag": true, "window": null, "inverse": false, "rank": false, "kernel": false, "determinant": false, "gates": "toffoli", "uncompute": "measure"}, "input": [[0, 1, 1], [1, 0, 1]]}
@output = internal constant [7 x i8] c"output\00"
@matrix_0 = internal constant [9 x i8] c"matrix_0\00"
@matrix_1 = internal constant [9 x i8] c"matrix_1\00"
@matrix_2 = internal constant [9 x i8] c"matrix_2\00"
@matrix_3 = internal constant [9 x i8] c"matrix_3\00"
@matrix_4 = internal constant [9 x i8] c"matrix_4\00"
@matrix_5 = internal constant [9 x i8] c"matrix_5\00"
@ok_0 = internal constant [5 x i8] c"ok_0\00"
define i64 @main() #0 {
entry:
  call void @__quantum__rt__initialize(ptr null)
  br label %gates
gates:
  call void @__quantum__qis__x__body(ptr inttoptr (i64 1 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 2 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 3 to ptr))
  call void @__quantum__qis__x__body(ptr inttoptr (i64 5 to ptr))
  br label %before.2
before.2:
  br label %loop.2
loop.2:
  %j.1 = phi i64 [ 0, %before.2 ], [ %next.2, %step.2 ]
  %more.2 = icmp slt i64 %j.1, 2
  br i1 %more.2, label %body.2, label %done.2
body.2:
  %.3 = mul i64 %j.1, -1
  %.4 = add i64 %.3, 2
  call void @labeling.body(i64 %j.1, i64 %.4, i64 %.4)
  call void @find_multipliers.body(i64 %j.1, i64 %.4)
  %.5 = add i64 %j.1, 1
  call void @pivoting.body(i64 %j.1, i64 %.4, i64 %.5, i64 %.4)
  call void @row_reduction.body(i64 %j.1, i64 %.4, i64 %.5, i64 %.4)
  call void @find_multipliers.adj(i64 %j.1, i64 %.4)
  call void @labeling.adj(i64 %j.1, i64 %.4, i64 %.4)
  br label %step.2
step.2:
  %next.2 = add i64 %j.1, 1
  br label %loop.2
done.2:
  call void @flag.body(i64 0)
  br label %measurements
measurements:
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 0 to ptr), ptr writeonly inttoptr (i64 0 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 1 to ptr), ptr writeonly inttoptr (i64 1 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 2 to ptr), ptr writeonly inttoptr (i64 2 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 3 to ptr), ptr writeonly inttoptr (i64 3 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 4 to ptr), ptr writeonly inttoptr (i64 4 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 5 to ptr), ptr writeonly inttoptr (i64 5 to ptr))
  call void @__quantum__qis__mz__body(ptr inttoptr (i64 6 to ptr), ptr writeonly inttoptr (i64 6 to ptr))
  br label %report
report:
  call void @__quantum__rt__array_record_output(i64 7, ptr @output)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 0 to ptr), ptr @matrix_0)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 1 to ptr), ptr @matrix_1)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 2 to ptr), ptr @matrix_2)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 3 to ptr), ptr @matrix_3)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 4 to ptr), ptr @matrix_4)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 5 to ptr), ptr @matrix_5)
  call void @__quantum__rt__result_record_output(ptr inttoptr (i64 6 to ptr), ptr @ok_0)
  ret i64 0
}

; Writes the AND of a and b into c, which starts at zero.
define void @logical_and.body(i64 %a.1, i64 %b.2, i64 %c.3) {
entry:
  %.4 = inttoptr i64 %a.1 to ptr
  %.5 = inttoptr i64 %b.2 to ptr
  %.6 = inttoptr i64 %c.3 to ptr
  call void @__quantum__qis__ccx__body(ptr %.4, ptr %.5, ptr %.6)
  ret void
}

; The inverse of: Writes the AND of a and b into c, which starts at zero.
define void @logical_and.adj(i64 %a.1, i64 %b.2, i64 %c.3) {
entry:
  %.4 = inttoptr i64 %c.3 to ptr
  call void @__quantum__qis__h__body(ptr %.4)
  call void @__quantum__qis__mz__body(ptr %.4, ptr writeonly inttoptr (i64 7 to ptr))
  %.6 = inttoptr i64 %a.1 to ptr
  %.7 = inttoptr i64 %b.2 to ptr
  %outcome5 = call i1 @__quantum__rt__read_result(ptr inttoptr (i64 7 to ptr))
  br i1 %outcome5, label %fix5, label %next5
fix5:
  call void @__quantum__qis__cz__body(ptr %.6, ptr %.7)
  br label %next5
next5:
  call void @__quantum__qis__reset__body(ptr %.4)
  ret void
}

; Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
define void @labeling.body(i64 %j.1, i64 %searched.2, i64 %marked.3) {
entry:
  %.4 = icmp slt i64 1, %searched.2
  %.5 = zext i1 %.4 to i64
  %.6 = icmp ne i64 %.5, 0
  br i1 %.6, label %then.7, label %done.7
then.7:
  %.8 = mul i64 %j.1, 4
  %.9 = inttoptr i64 %.8 to ptr
  call void @__quantum__qis__x__body(ptr %.9)
  %.10 = add i64 %.8, 3
  call void @logical_and.body(i64 %.8, i64 %.10, i64 7)
  call void @__quantum__qis__cx__body(ptr %.9, ptr inttoptr (i64 7 to ptr))
  br label %before.12
before.12:
  br label %loop.12
loop.12:
  %row.11 = phi i64 [ 2, %before.12 ], [ %next.12, %step.12 ]
  %more.12 = icmp slt i64 %row.11, %searched.2
  br i1 %more.12, label %body.12, label %done.12
body.12:
  %.13 = add i64 %row.11, 5
  %.14 = mul i64 %row.11, 3
  %.15 = add i64 %.8, %.14
  %.16 = add i64 %row.11, 6
  call void @logical_and.body(i64 %.13, i64 %.15, i64 %.16)
  %.17 = inttoptr i64 %.13 to ptr
  %.18 = inttoptr i64 %.16 to ptr
  call void @__quantum__qis__cx__body(ptr %.17, ptr %.18)
  br label %step.12
step.12:
  %next.12 = add i64 %row.11, 1
  br label %loop.12
done.12:
  %.19 = add i64 %searched.2, -1
  br label %before.21
before.21:
  br label %loop.21
loop.21:
  %row.20 = phi i64 [ %.19, %before.21 ], [ %next.21, %step.21 ]
  %more.21 = icmp sge i64 %row.20, 2
  br i1 %more.21, label %body.21, label %done.21
body.21:
  %.22 = add i64 %row.20, 5
  %.23 = inttoptr i64 %.22 to ptr
  %.24 = add i64 %row.20, 6
  %.25 = inttoptr i64 %.24 to ptr
  call void @__quantum__qis__cx__body(ptr %.23, ptr %.25)
  br label %step.21
step.21:
  %next.21 = add i64 %row.20, -1
  br label %loop.21
done.21:
  call void @__quantum__qis__cx__body(ptr %.9, ptr inttoptr (i64 7 to ptr))
  call void @__quantum__qis__x__body(ptr %.9)
  br label %done.7
done.7:
  ret void
}

; The inverse of: Marks `marked` rows, and labels the first of `searched` rows that could be column j's pivot.
define void @labeling.adj(i64 %j.1, i64 %searched.2, i64 %marked.3) {
entry:
  %.4 = icmp slt i64 1, %searched.2
  %.5 = zext i1 %.4 to i64
  %.6 = icmp ne i64 %.5, 0
  br i1 %.6, label %then.7, label %done.7
then.7:
  %.8 = mul i64 %j.1, 4
  %.9 = inttoptr i64 %.8 to ptr
  call void @__quantum__qis__x__body(ptr %.9)
  call void @__quantum__qis__cx__body(ptr %.9, ptr inttoptr (i64 7 to ptr))
  br label %before.11
before.11:
  br label %loop.11
loop.11:
  %row.10 = phi i64 [ 2, %before.11 ], [ %next.11, %step.11 ]
  %more.11 = icmp slt i64 %row.10, %searched.2
  br i1 %more.11, label %body.11, label %done.11
body.11:
  %.12 = add i64 %row.10, 5
  %.13 = inttoptr i64 %.12 to ptr
  %.14 = add i64 %row.10, 6
  %.15 = inttoptr i64 %.14 to ptr
  call void @__quantum__qis__cx__body(ptr %.13, ptr %.15)
  br label %step.11
step.11:
  %next.11 = add i64 %row.10, 1
  br label %loop.11
done.11:
  %.16 = add i64 %searched.2, -1
  br label %before.18
before.18:
  br label %loop.18
loop.18:
  %row.17 = phi i64 [ %.16, %before.18 ], [ %next.18, %step.18 ]
  %more.18 = icmp sge i64 %row.17, 2
  br i1 %more.18, label %body.18, label %done.18
body.18:
  %.19 = add i64 %row.17, 5
  %.20 = inttoptr i64 %.19 to ptr
  %.21 = add i64 %row.17, 6
  %.22 = inttoptr i64 %.21 to ptr
  call void @__quantum__qis__cx__body(ptr %.20, ptr %.22)
  %.23 = mul i64 %row.17, 3
  %.24 = add i64 %.8, %.23
  call void @logical_and.adj(i64 %.19, i64 %.24, i64 %.21)
  br label %step.18
step.18:
  %next.18 = add i64 %row.17, -1
  br label %loop.18
done.18:
  call void @__quantum__qis__cx__body(ptr %.9, ptr inttoptr (i64 7 to ptr))
  %.25 = add i64 %.8, 3
  call void @logical_and.adj(i64 %.8, i64 %.25, i64 7)
  call void @__quantum__qis__x__body(ptr %.9)
  br label %done.7
done.7:
  ret void
}

; Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
define void @find_multipliers.body(i64 %j.1, i64 %searched.2) {
entry:
  br label %before.4
before.4:
  br label %loop.4
loop.4:
  %row.3 = phi i64 [ 1, %before.4 ], [ %next.4, %step.4 ]
  %more.4 = icmp slt i64 %row.3, %searched.2
  br i1 %more.4, label %body.4, label %done.4
body.4:
  %.5 = add i64 %row.3, 6
  %.6 = inttoptr i64 %.5 to ptr
  %.7 = mul i64 %j.1, 4
  %.8 = mul i64 %row.3, 3
  %.9 = add i64 %.7, %.8
  %.10 = inttoptr i64 %.9 to ptr
  call void @__quantum__qis__cx__body(ptr %.6, ptr %.10)
  br label %step.4
step.4:
  %next.4 = add i64 %row.3, 1
  br label %loop.4
done.4:
  %.11 = sdiv i64 %searched.2, 2
  br label %before.13
before.13:
  br label %loop.13
loop.13:
  %pair.12 = phi i64 [ 1, %before.13 ], [ %next.13, %step.13 ]
  %more.13 = icmp slt i64 %pair.12, %.11
  br i1 %more.13, label %body.13, label %done.13
body.13:
  %.14 = mul i64 %pair.12, 2
  %.15 = add i64 %.14, 7
  %.16 = inttoptr i64 %.15 to ptr
  %.17 = add i64 %.14, 6
  %.18 = inttoptr i64 %.17 to ptr
  call void @__quantum__qis__cx__body(ptr %.16, ptr %.18)
  br label %step.13
step.13:
  %next.13 = add i64 %pair.12, 1
  br label %loop.13
done.13:
  ret void
}

; The inverse of: Leaves in column j, below row j, what each row must subtract of the pivot row after pivoting.
define void @find_multipliers.adj(i64 %j.1, i64 %searched.2) {
entry:
  %.3 = sdiv i64 %searched.2, 2
  %.4 = add i64 %.3, -1
  br label %before.6
before.6:
  br label %loop.6
loop.6:
  %pair.5 = phi i64 [ %.4, %before.6 ], [ %next.6, %step.6 ]
  %more.6 = icmp sge i64 %pair.5, 1
  br i1 %more.6, label %body.6, label %done.6
body.6:
  %.7 = mul i64 %pair.5, 2
  %.8 = add i64 %.7, 7
  %.9 = inttoptr i64 %.8 to ptr
  %.10 = add i64 %.7, 6
  %.11 = inttoptr i64 %.10 to ptr
  call void @__quantum__qis__cx__body(ptr %.9, ptr %.11)
  br label %step.6
step.6:
  %next.6 = add i64 %pair.5, -1
  br label %loop.6
done.6:
  %.12 = add i64 %searched.2, -1
  br label %before.14
before.14:
  br label %loop.14
loop.14:
  %row.13 = phi i64 [ %.12, %before.14 ], [ %next.14, %step.14 ]
  %more.14 = icmp sge i64 %row.13, 1
  br i1 %more.14, label %body.14, label %done.14
body.14:
  %.15 = add i64 %row.13, 6
  %.16 = inttoptr i64 %.15 to ptr
  %.17 = mul i64 %j.1, 4
  %.18 = mul i64 %row.13, 3
  %.19 = add i64 %.17, %.18
  %.20 = inttoptr i64 %.19 to ptr
  call void @__quantum__qis__cx__body(ptr %.16, ptr %.20)
  br label %step.14
step.14:
  %next.14 = add i64 %row.13, -1
  br label %loop.14
done.14:
  ret void
}

; Moves the labeled row up to row j by a tournament of swaps.
define void @pivoting.body(i64 %j.1, i64 %searched.2, i64 %first.3, i64 %width.4) {
entry:
  %.5 = sdiv i64 %searched.2, 2
  br label %before.7
before.7:
  br label %loop.7
loop.7:
  %pair.6 = phi i64 [ 0, %before.7 ], [ %next.7, %step.7 ]
  %more.7 = icmp slt i64 %pair.6, %.5
  br i1 %more.7, label %body.7, label %done.7
body.7:
  br label %before.9
before.9:
  br label %loop.9
loop.9:
  %k.8 = phi i64 [ 0, %before.9 ], [ %next.9, %step.9 ]
  %more.9 = icmp slt i64 %k.8, %width.4
  br i1 %more.9, label %body.9, label %done.9
body.9:
  %.10 = mul i64 %pair.6, 2
  %.11 = add i64 %.10, 7
  %.12 = inttoptr i64 %.11 to ptr
  %.13 = mul i64 %j.1, 3
  %.14 = mul i64 %pair.6, 6
  %.15 = add i64 %.13, %.14
  %.16 = add i64 %.15, %first.3
  %.17 = add i64 %.16, %k.8
  %.18 = inttoptr i64 %.17 to ptr
  %.19 = add i64 %.17, 3
  %.20 = inttoptr i64 %.19 to ptr
  call void @__quantum__qis__cx__body(ptr %.20, ptr %.18)
  call void @__quantum__qis__ccx__body(ptr %.12, ptr %.18, ptr %.20)
  call void @__quantum__qis__cx__body(ptr %.20, ptr %.18)
  br label %step.9
step.9:
  %next.9 = add i64 %k.8, 1
  br label %loop.9
done.9:
  br label %step.7
step.7:
  %next.7 = add i64 %pair.6, 1
  br label %loop.7
done.7:
  ret void
}

; Divides row j by its pivot and subtracts multiples of it from the rows below.
define void @row_reduction.body(i64 %j.1, i64 %rows.2, i64 %first.3, i64 %width.4) {
entry:
  %.5 = add i64 %j.1, 1
  %.6 = add i64 %j.1, %rows.2
  br label %before.8
before.8:
  br label %loop.8
loop.8:
  %i.7 = phi i64 [ %.5, %before.8 ], [ %next.8, %step.8 ]
  %more.8 = icmp slt i64 %i.7, %.6
  br i1 %more.8, label %body.8, label %done.8
body.8:
  %.9 = add i64 %first.3, %width.4
  br label %before.11
before.11:
  br label %loop.11
loop.11:
  %k.10 = phi i64 [ %first.3, %before.11 ], [ %next.11, %step.11 ]
  %more.11 = icmp slt i64 %k.10, %.9
  br i1 %more.11, label %body.11, label %done.11
body.11:
  %.12 = mul i64 %i.7, 3
  %.13 = add i64 %.12, %j.1
  %.14 = inttoptr i64 %.13 to ptr
  %.15 = mul i64 %j.1, 3
  %.16 = add i64 %.15, %k.10
  %.17 = inttoptr i64 %.16 to ptr
  %.18 = add i64 %.12, %k.10
  %.19 = inttoptr i64 %.18 to ptr
  call void @__quantum__qis__ccx__body(ptr %.14, ptr %.17, ptr %.19)
  br label %step.11
step.11:
  %next.11 = add i64 %k.10, 1
  br label %loop.11
done.11:
  br label %step.8
step.8:
  %next.8 = add i64 %i.7, 1
  br label %loop.8
done.8:
  ret void
}

; Adds to each inner node of a binary heap, from node `first` on, the AND of its children.
define void @and_heap.body(i64 %root.1, i64 %size.2, i64 %first.3, i64 %levels.4) {
entry:
  %.5 = srem i64 %size.2, 2
  %.6 = mul i64 %.5, -1
  %.7 = add i64 %.6, 1
  %.8 = icmp ne i64 %.7, 0
  br i1 %.8, label %then.9, label %done.9
then.9:
  %.10 = add i64 %root.1, %size.2
  %.11 = add i64 %.10, 6
  %.12 = inttoptr i64 %.11 to ptr
  %.13 = sdiv i64 %size.2, 2
  %.14 = add i64 %root.1, %.13
  %.15 = add i64 %.14, 6
  %.16 = inttoptr i64 %.15 to ptr
  call void @__quantum__qis__cx__body(ptr %.12, ptr %.16)
  br label %done.9
done.9:
  %.17 = add i64 %levels.4, -1
  br label %before.19
before.19:
  br label %loop.19
loop.19:
  %level.18 = phi i64 [ %.17, %before.19 ], [ %next.19, %step.19 ]
  %more.19 = icmp sge i64 %level.18, 0
  br i1 %more.19, label %body.19, label %done.19
body.19:
  %.20 = shl i64 1, %level.18
  %.21 = mul i64 %.20, 2
  %.22 = add i64 %.21, -1
  %.23 = add i64 %size.2, -1
  %.24 = sdiv i64 %.23, 2
  %.25 = icmp slt i64 %.22, %.24
  %.26 = select i1 %.25, i64 %.22, i64 %.24
  %.27 = add i64 %.26, -1
  %.28 = add i64 %.20, -1
  %.29 = icmp slt i64 %first.3, %.28
  %.30 = select i1 %.29, i64 %.28, i64 %first.3
  br label %before.32
before.32:
  br label %loop.32
loop.32:
  %node.31 = phi i64 [ %.27, %before.32 ], [ %next.32, %step.32 ]
  %more.32 = icmp sge i64 %node.31, %.30
  br i1 %more.32, label %body.32, label %done.32
body.32:
  %.33 = mul i64 %node.31, 2
  %.34 = add i64 %root.1, %.33
  %.35 = add i64 %.34, 8
  %.36 = add i64 %.34, 9
  %.37 = add i64 %root.1, %node.31
  %.38 = add i64 %.37, 7
  call void @logical_and.body(i64 %.35, i64 %.36, i64 %.38)
  br label %step.32
step.32:
  %next.32 = add i64 %node.31, -1
  br label %loop.32
done.32:
  br label %step.19
step.19:
  %next.19 = add i64 %level.18, -1
  br label %loop.19
done.19:
  ret void
}

; The inverse of: Adds to each inner node of a binary heap, from node `first` on, the AND of its children.
define void @and_heap.adj(i64 %root.1, i64 %size.2, i64 %first.3, i64 %levels.4) {
entry:
  br label %before.6
before.6:
  br label %loop.6
loop.6:
  %level.5 = phi i64 [ 0, %before.6 ], [ %next.6, %step.6 ]
  %more.6 = icmp slt i64 %level.5, %levels.4
  br i1 %more.6, label %body.6, label %done.6
body.6:
  %.7 = shl i64 1, %level.5
  %.8 = add i64 %.7, -1
  %.9 = icmp slt i64 %first.3, %.8
  %.10 = select i1 %.9, i64 %.8, i64 %first.3
  %.11 = mul i64 %.7, 2
  %.12 = add i64 %.11, -1
  %.13 = add i64 %size.2, -1
  %.14 = sdiv i64 %.13, 2
  %.15 = icmp slt i64 %.12, %.14
  %.16 = select i1 %.15, i64 %.12, i64 %.14
  br label %before.18
before.18:
  br label %loop.18
loop.18:
  %node.17 = phi i64 [ %.10, %before.18 ], [ %next.18, %step.18 ]
  %more.18 = icmp slt i64 %node.17, %.16
  br i1 %more.18, label %body.18, label %done.18
body.18:
  %.19 = mul i64 %node.17, 2
  %.20 = add i64 %root.1, %.19
  %.21 = add i64 %.20, 8
  %.22 = add i64 %.20, 9
  %.23 = add i64 %root.1, %node.17
  %.24 = add i64 %.23, 7
  call void @logical_and.adj(i64 %.21, i64 %.22, i64 %.24)
  br label %step.18
step.18:
  %next.18 = add i64 %node.17, 1
  br label %loop.18
done.18:
  br label %step.6
step.6:
  %next.6 = add i64 %level.5, 1
  br label %loop.6
done.6:
  %.25 = srem i64 %size.2, 2
  %.26 = mul i64 %.25, -1
  %.27 = add i64 %.26, 1
  %.28 = icmp ne i64 %.27, 0
  br i1 %.28, label %then.29, label %done.29
then.29:
  %.30 = add i64 %root.1, %size.2
  %.31 = add i64 %.30, 6
  %.32 = inttoptr i64 %.31 to ptr
  %.33 = sdiv i64 %size.2, 2
  %.34 = add i64 %root.1, %.33
  %.35 = add i64 %.34, 6
  %.36 = inttoptr i64 %.35 to ptr
  call void @__quantum__qis__cx__body(ptr %.32, ptr %.36)
  br label %done.29
done.29:
  ret void
}

; Computes the AND tree over pairs of marks, from node `first` on.
define void @zero_tree.body(i64 %j.1, i64 %root.2, i64 %pairs.3, i64 %first.4) {
entry:
  %.5 = mul i64 %pairs.3, -1
  %.6 = add i64 %first.4, %.5
  %.7 = add i64 %.6, 1
  %.8 = icmp slt i64 0, %.7
  %.9 = select i1 %.8, i64 %.7, i64 0
  br label %before.11
before.11:
  br label %loop.11
loop.11:
  %pair.10 = phi i64 [ %.9, %before.11 ], [ %next.11, %step.11 ]
  %more.11 = icmp slt i64 %pair.10, %pairs.3
  br i1 %more.11, label %body.11, label %done.11
body.11:
  %.12 = mul i64 %j.1, 4
  %.13 = mul i64 %pair.10, 6
  %.14 = add i64 %.12, %.13
  %.15 = add i64 %.14, 3
  %.16 = add i64 %root.2, %pairs.3
  %.17 = add i64 %.16, %pair.10
  %.18 = add i64 %.17, 6
  call void @logical_and.body(i64 %.14, i64 %.15, i64 %.18)
  br label %step.11
step.11:
  %next.11 = add i64 %pair.10, 1
  br label %loop.11
done.11:
  %.19 = mul i64 %pairs.3, 2
  %.20 = add i64 %.19, -1
  call void @and_heap.body(i64 %root.2, i64 %.20, i64 %first.4, i64 2)
  ret void
}

; The inverse of: Computes the AND tree over pairs of marks, from node `first` on.
define void @zero_tree.adj(i64 %j.1, i64 %root.2, i64 %pairs.3, i64 %first.4) {
entry:
  %.5 = mul i64 %pairs.3, 2
  %.6 = add i64 %.5, -1
  call void @and_heap.adj(i64 %root.2, i64 %.6, i64 %first.4, i64 2)
  %.7 = add i64 %pairs.3, -1
  %.8 = mul i64 %pairs.3, -1
  %.9 = add i64 %first.4, %.8
  %.10 = add i64 %.9, 1
  %.11 = icmp slt i64 0, %.10
  %.12 = select i1 %.11, i64 %.10, i64 0
  br label %before.14
before.14:
  br label %loop.14
loop.14:
  %pair.13 = phi i64 [ %.7, %before.14 ], [ %next.14, %step.14 ]
  %more.14 = icmp sge i64 %pair.13, %.12
  br i1 %more.14, label %body.14, label %done.14
body.14:
  %.15 = mul i64 %j.1, 4
  %.16 = mul i64 %pair.13, 6
  %.17 = add i64 %.15, %.16
  %.18 = add i64 %.17, 3
  %.19 = add i64 %root.2, %pairs.3
  %.20 = add i64 %.19, %pair.13
  %.21 = add i64 %.20, 6
  call void @logical_and.adj(i64 %.17, i64 %.18, i64 %.21)
  br label %step.14
step.14:
  %next.14 = add i64 %pair.13, -1
  br label %loop.14
done.14:
  ret void
}

; Sets a zero qubit if one of these entries of column j is not zero. Those after it serve as scratch.
define void @test_column.body(i64 %j.1, i64 %rows.2, i64 %found.3) {
entry:
  br label %before.5
before.5:
  br label %loop.5
loop.5:
  %row.4 = phi i64 [ 0, %before.5 ], [ %next.5, %step.5 ]
  %more.5 = icmp slt i64 %row.4, %rows.2
  br i1 %more.5, label %body.5, label %done.5
body.5:
  %.6 = mul i64 %j.1, 4
  %.7 = mul i64 %row.4, 3
  %.8 = add i64 %.6, %.7
  %.9 = inttoptr i64 %.8 to ptr
  call void @__quantum__qis__x__body(ptr %.9)
  br label %step.5
step.5:
  %next.5 = add i64 %row.4, 1
  br label %loop.5
done.5:
  %.10 = icmp slt i64 %rows.2, 2
  %.11 = zext i1 %.10 to i64
  %.12 = icmp ne i64 %.11, 0
  br i1 %.12, label %then.13, label %done.13
then.13:
  %.14 = mul i64 %j.1, 4
  %.15 = inttoptr i64 %.14 to ptr
  %.16 = add i64 %found.3, 7
  %.17 = inttoptr i64 %.16 to ptr
  call void @__quantum__qis__cx__body(ptr %.15, ptr %.17)
  br label %done.13
done.13:
  %.18 = icmp slt i64 1, %rows.2
  %.19 = zext i1 %.18 to i64
  %.20 = icmp ne i64 %.19, 0
  br i1 %.20, label %then.21, label %done.21
then.21:
  %.22 = srem i64 %rows.2, 2
  %.23 = add i64 %found.3, %.22
  %.24 = sdiv i64 %rows.2, 2
  call void @zero_tree.body(i64 %j.1, i64 %.23, i64 %.24, i64 0)
  %.25 = icmp ne i64 %.22, 0
  br i1 %.25, label %then.26, label %done.26
then.26:
  %.27 = mul i64 %j.1, 4
  %.28 = mul i64 %rows.2, 3
  %.29 = add i64 %.27, %.28
  %.30 = add i64 %.29, -3
  %.31 = add i64 %found.3, 8
  %.32 = add i64 %found.3, 7
  call void @logical_and.body(i64 %.30, i64 %.31, i64 %.32)
  br label %done.26
done.26:
  %.33 = mul i64 %.22, -1
  %.34 = add i64 %.33, 1
  call void @zero_tree.adj(i64 %j.1, i64 %.23, i64 %.24, i64 %.34)
  br label %done.21
done.21:
  %.35 = add i64 %rows.2, -1
  br label %before.37
before.37:
  br label %loop.37
loop.37:
  %row.36 = phi i64 [ %.35, %before.37 ], [ %next.37, %step.37 ]
  %more.37 = icmp sge i64 %row.36, 0
  br i1 %more.37, label %body.37, label %done.37
body.37:
  %.38 = mul i64 %j.1, 4
  %.39 = mul i64 %row.36, 3
  %.40 = add i64 %.38, %.39
  %.41 = inttoptr i64 %.40 to ptr
  call void @__quantum__qis__x__body(ptr %.41)
  br label %step.37
step.37:
  %next.37 = add i64 %row.36, -1
  br label %loop.37
done.37:
  %.42 = add i64 %found.3, 7
  %.43 = inttoptr i64 %.42 to ptr
  call void @__quantum__qis__x__body(ptr %.43)
  ret void
}

; The inverse of: Sets a zero qubit if one of these entries of column j is not zero. Those after it serve as scratch.
define void @test_column.adj(i64 %j.1, i64 %rows.2, i64 %found.3) {
entry:
  %.4 = add i64 %found.3, 7
  %.5 = inttoptr i64 %.4 to ptr
  call void @__quantum__qis__x__body(ptr %.5)
  br label %before.7
before.7:
  br label %loop.7
loop.7:
  %row.6 = phi i64 [ 0, %before.7 ], [ %next.7, %step.7 ]
  %more.7 = icmp slt i64 %row.6, %rows.2
  br i1 %more.7, label %body.7, label %done.7
body.7:
  %.8 = mul i64 %j.1, 4
  %.9 = mul i64 %row.6, 3
  %.10 = add i64 %.8, %.9
  %.11 = inttoptr i64 %.10 to ptr
  call void @__quantum__qis__x__body(ptr %.11)
  br label %step.7
step.7:
  %next.7 = add i64 %row.6, 1
  br label %loop.7
done.7:
  %.12 = icmp slt i64 1, %rows.2
  %.13 = zext i1 %.12 to i64
  %.14 = icmp ne i64 %.13, 0
  br i1 %.14, label %then.15, label %done.15
then.15:
  %.16 = srem i64 %rows.2, 2
  %.17 = add i64 %found.3, %.16
  %.18 = sdiv i64 %rows.2, 2
  %.19 = mul i64 %.16, -1
  %.20 = add i64 %.19, 1
  call void @zero_tree.body(i64 %j.1, i64 %.17, i64 %.18, i64 %.20)
  %.21 = icmp ne i64 %.16, 0
  br i1 %.21, label %then.22, label %done.22
then.22:
  %.23 = mul i64 %j.1, 4
  %.24 = mul i64 %rows.2, 3
  %.25 = add i64 %.23, %.24
  %.26 = add i64 %.25, -3
  %.27 = add i64 %found.3, 8
  call void @logical_and.adj(i64 %.26, i64 %.27, i64 %.4)
  br label %done.22
done.22:
  call void @zero_tree.adj(i64 %j.1, i64 %.17, i64 %.18, i64 0)
  br label %done.15
done.15:
  %.28 = icmp slt i64 %rows.2, 2
  %.29 = zext i1 %.28 to i64
  %.30 = icmp ne i64 %.29, 0
  br i1 %.30, label %then.31, label %done.31
then.31:
  %.32 = mul i64 %j.1, 4
  %.33 = inttoptr i64 %.32 to ptr
  call void @__quantum__qis__cx__body(ptr %.33, ptr %.5)
  br label %done.31
done.31:
  %.34 = add i64 %rows.2, -1
  br label %before.36
before.36:
  br label %loop.36
loop.36:
  %row.35 = phi i64 [ %.34, %before.36 ], [ %next.36, %step.36 ]
  %more.36 = icmp sge i64 %row.35, 0
  br i1 %more.36, label %body.36, label %done.36
body.36:
  %.37 = mul i64 %j.1, 4
  %.38 = mul i64 %row.35, 3
  %.39 = add i64 %.37, %.38
  %.40 = inttoptr i64 %.39 to ptr
  call void @__quantum__qis__x__body(ptr %.40)
  br label %step.36
step.36:
  %next.36 = add i64 %row.35, -1
  br label %loop.36
done.36:
  ret void
}

; A multi-controlled NOT in 4 (count - 1) Toffolis, one after another.
define void @toffoli_ladder.body(i64 %control.1, i64 %run.2, i64 %count.3, i64 %target.4, i64 %borrowed.5) {
entry:
  %.6 = icmp slt i64 %count.3, 1
  %.7 = zext i1 %.6 to i64
  %.8 = icmp ne i64 %.7, 0
  br i1 %.8, label %then.9, label %done.9
then.9:
  %.10 = inttoptr i64 %control.1 to ptr
  %.11 = add i64 %target.4, 6
  %.12 = inttoptr i64 %.11 to ptr
  call void @__quantum__qis__cx__body(ptr %.10, ptr %.12)
  br label %done.9
done.9:
  %.13 = icmp slt i64 0, %count.3
  %.14 = zext i1 %.13 to i64
  %.15 = icmp ne i64 %.14, 0
  br i1 %.15, label %then.16, label %done.16
then.16:
  %.17 = icmp slt i64 %count.3, 2
  %.18 = zext i1 %.17 to i64
  %.19 = icmp ne i64 %.18, 0
  br i1 %.19, label %then.20, label %done.20
then.20:
  %.21 = inttoptr i64 %control.1 to ptr
  %.22 = add i64 %run.2, 7
  %.23 = inttoptr i64 %.22 to ptr
  %.24 = add i64 %target.4, 6
  %.25 = inttoptr i64 %.24 to ptr
  call void @__quantum__qis__ccx__body(ptr %.21, ptr %.23, ptr %.25)
  br label %done.20
done.20:
  br label %done.16
done.16:
  %.26 = icmp slt i64 1, %count.3
  %.27 = zext i1 %.26 to i64
  %.28 = icmp ne i64 %.27, 0
  br i1 %.28, label %then.29, label %done.29
then.29:
  br label %before.31
before.31:
  br label %loop.31
loop.31:
  %turn.30 = phi i64 [ 0, %before.31 ], [ %next.31, %step.31 ]
  %more.31 = icmp slt i64 %turn.30, 2
  br i1 %more.31, label %body.31, label %done.31
body.31:
  %.32 = inttoptr i64 %control.1 to ptr
  %.33 = add i64 %borrowed.5, %count.3
  %.34 = add i64 %.33, -2
  %.35 = inttoptr i64 %.34 to ptr
  %.36 = add i64 %target.4, 6
  %.37 = inttoptr i64 %.36 to ptr
  call void @__quantum__qis__ccx__body(ptr %.32, ptr %.35, ptr %.37)
  %.38 = add i64 %count.3, -2
  br label %before.40
before.40:
  br label %loop.40
loop.40:
  %rung.39 = phi i64 [ %.38, %before.40 ], [ %next.40, %step.40 ]
  %more.40 = icmp sge i64 %rung.39, 1
  br i1 %more.40, label %body.40, label %done.40
body.40:
  %.41 = add i64 %borrowed.5, %rung.39
  %.42 = add i64 %.41, -1
  %.43 = inttoptr i64 %.42 to ptr
  %.44 = add i64 %run.2, %rung.39
  %.45 = add i64 %.44, 8
  %.46 = inttoptr i64 %.45 to ptr
  %.47 = inttoptr i64 %.41 to ptr
  call void @__quantum__qis__ccx__body(ptr %.43, ptr %.46, ptr %.47)
  br label %step.40
step.40:
  %next.40 = add i64 %rung.39, -1
  br label %loop.40
done.40:
  %.48 = add i64 %run.2, 7
  %.49 = inttoptr i64 %.48 to ptr
  %.50 = add i64 %run.2, 8
  %.51 = inttoptr i64 %.50 to ptr
  %.52 = inttoptr i64 %borrowed.5 to ptr
  call void @__quantum__qis__ccx__body(ptr %.49, ptr %.51, ptr %.52)
  %.53 = add i64 %count.3, -1
  br label %before.55
before.55:
  br label %loop.55
loop.55:
  %rung.54 = phi i64 [ 1, %before.55 ], [ %next.55, %step.55 ]
  %more.55 = icmp slt i64 %rung.54, %.53
  br i1 %more.55, label %body.55, label %done.55
body.55:
  %.56 = add i64 %borrowed.5, %rung.54
  %.57 = add i64 %.56, -1
  %.58 = inttoptr i64 %.57 to ptr
  %.59 = add i64 %run.2, %rung.54
  %.60 = add i64 %.59, 8
  %.61 = inttoptr i64 %.60 to ptr
  %.62 = inttoptr i64 %.56 to ptr
  call void @__quantum__qis__ccx__body(ptr %.58, ptr %.61, ptr %.62)
  br label %step.55
step.55:
  %next.55 = add i64 %rung.54, 1
  br label %loop.55
done.55:
  br label %step.31
step.31:
  %next.31 = add i64 %turn.30, 1
  br label %loop.31
done.31:
  br label %done.29
done.29:
  ret void
}

; Flips the target if the control and a run of further controls are all set.
define void @multi_controlled_not.body(i64 %control.1, i64 %run.2, i64 %count.3, i64 %target.4, i64 %borrowed.5) {
entry:
  call void @toffoli_ladder.body(i64 %control.1, i64 %run.2, i64 %count.3, i64 %target.4, i64 %borrowed.5)
  ret void
}

; Flips ok if every column had a pivot.
define void @flag.body(i64 %ok.1) {
entry:
  call void @test_column.body(i64 0, i64 2, i64 0)
  call void @multi_controlled_not.body(i64 4, i64 0, i64 1, i64 %ok.1, i64 1)
  call void @test_column.adj(i64 0, i64 2, i64 0)
  ret void
}

declare void @__quantum__rt__initialize(ptr)
declare i1 @__quantum__rt__read_result(ptr readonly)
declare void @__quantum__qis__x__body(ptr)
declare void @__quantum__qis__cx__body(ptr, ptr)
declare void @__quantum__qis__ccx__body(ptr, ptr, ptr)
declare void @__quantum__qis__h__body(ptr)
declare void @__quantum__qis__cz__body(ptr, ptr)
declare void @__quantum__qis__reset__body(ptr) #1
declare void @__quantum__qis__mz__body(ptr, ptr writeonly) #1
declare void @__quantum__rt__array_record_output(i64, ptr)
declare void @__quantum__rt__result_record_output(ptr, ptr)
attributes #1 = { "irreversible" }
attributes #0 = { "entry_point" "qir_profiles"="adaptive_profile" "output_labeling_schema"="labeled" "required_num_qubits"="8" "required_num_results"="8" "ge_export"="{'format_version': 3, 'version': '0.2.0', 'options': {'field': '2', 'modulus': null, 'shape': '2x3', 'construction': 'lean', 'pivots': 2, 'reduce': false, 'flag': true, 'window': null, 'inverse': false, 'rank': false, 'kernel': false, 'determinant': false, 'gates': 'toffoli', 'uncompute': 'measure'}, 'input': [[0, 1, 1], [1, 0, 1]]}" }
!llvm.module.flags = !{!0, !1, !2, !3, !4, !5, !6}
!0 = !{i32 1, !"qir_major_version", i32 2}
!1 = !{i32 7, !"qir_minor_version", i32 0}
!2 = !{i32 1, !"dynamic_qubit_management", i1 false}
!3 = !{i32 1, !"dynamic_result_management", i1 false}
!4 = !{i32 5, !"int_computations", !{!"i64"}}
!5 = !{i32 1, !"ir_functions", i1 true}
!6 = !{i32 7, !"backwards_branching", i2 1}
