#include "server/play/output.h"

#include "tests/support/test.h"

static void show_color(struct output *output, uint8_t blue)
{
	image_ensure(&output->next, 4, 4);
	image_fill(output->next, (struct rgb){ .b = blue });
	output_flip(output, 1);
}

static void a_lent_canvas_outlasts_later_frames_and_its_output(void **state)
{
	struct output output = { 0 };

	show_color(&output, 1);

	struct canvas_loan *first = output_lend(&output), *second = output_lend(&output);

	canvas_loan_return(second);
	show_color(&output, 2);
	show_color(&output, 3);
	second = output_lend(&output);
	output_finish(&output);
	assert_int_equal(pixel_at(first->canvas, 0, 0), 1);
	assert_int_equal(pixel_at(second->canvas, 0, 0), 3);
	canvas_loan_return(first);
	canvas_loan_return(second);
}

static void a_returned_canvas_is_used_again(void **state)
{
	struct output output = { 0 };

	show_color(&output, 1);
	canvas_loan_return(output_lend(&output));
	show_color(&output, 2);
	assert_non_null(output.next);
	assert_int_equal(pixel_at(output.next, 0, 0), 1);
	output_finish(&output);
}

int main(void)
{
	TEST(a_lent_canvas_outlasts_later_frames_and_its_output);
	TEST(a_returned_canvas_is_used_again);
	return tests_run();
}
